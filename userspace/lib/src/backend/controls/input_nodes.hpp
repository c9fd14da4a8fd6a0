// SPDX-License-Identifier: MIT
// Which of the kernel's input devices belong to a panel.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "base/descriptor.hpp"

namespace st7920 {

using TreeNode = std::optional<std::filesystem::path>;

/// `part` is "knob", "button" or "beeper". Gives the /dev/input/eventN that the panel's node names
/// as sitronix,PART. If it names none, gives the only st7920-PART that no other panel has.
std::optional<std::string> find_input_node(const TreeNode& panel, const std::string& part);

/// Throws Error, with the cure.
Descriptor open_input_node(const std::string& path, int flags);
[[noreturn]] void throw_not_wired(const std::string& part);

}  // namespace st7920
