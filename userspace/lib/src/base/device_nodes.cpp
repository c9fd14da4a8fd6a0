// SPDX-License-Identifier: MIT
#include "base/device_nodes.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>

namespace st7920 {

std::vector<std::string> panel_nodes() {
    static constexpr std::string_view prefix = "/dev/st7920-";
    std::vector<std::string> panels;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
        const std::string& path = entry.path().native();
        if (path.starts_with(prefix) && entry.is_character_file(ignored) &&
            path.find_first_not_of("0123456789", prefix.size()) == std::string::npos) {
            panels.push_back(path);
        }
    }
    std::sort(panels.begin(), panels.end(), [](const std::string& a, const std::string& b) {
        return a.size() != b.size() ? a.size() < b.size() : a < b;
    });
    return panels;
}

std::optional<std::string> cure_by_another_panel(const std::string& path) {
    const std::vector<std::string> panels = panel_nodes();
    std::error_code ignored;
    if (panels.empty() ||
        std::ranges::count(panels, std::filesystem::canonical(path, ignored).native()) != 0) {
        return std::nullopt;
    }
    return fmt::format("the kernel module has {}, so name {}",
                       panels.size() > 1 ? "panels" : "the panel", fmt::join(panels, " or "));
}

std::optional<std::filesystem::path> tree_node_of(const std::string& device) {
    struct stat file {};
    if (stat(device.c_str(), &file) < 0) {
        return std::nullopt;
    }
    std::error_code error;
    const std::filesystem::path node = std::filesystem::canonical(
        fmt::format("/sys/dev/char/{}:{}/device/of_node", major(file.st_rdev), minor(file.st_rdev)),
        error);
    return error ? std::nullopt : std::optional(node);
}

}  // namespace st7920
