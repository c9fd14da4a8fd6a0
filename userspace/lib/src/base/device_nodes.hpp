// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace st7920 {

/// Each /dev/st7920-N, in order.
std::vector<std::string> panel_nodes();
/// For a device that cannot be opened: advice that names the module's panels, if it is none of
/// them.
std::optional<std::string> cure_by_another_panel(const std::string& path);

/// The device's folder in the device tree, if that can be seen.
std::optional<std::filesystem::path> tree_node_of(const std::string& device);

}  // namespace st7920
