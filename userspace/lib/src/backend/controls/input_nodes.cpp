// SPDX-License-Identifier: MIT
#include "backend/controls/input_nodes.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <fstream>
#include <iterator>
#include <set>
#include <vector>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

namespace fs = std::filesystem;

std::string property_of(const fs::path& node, const std::string& name) {
    std::ifstream file(node / name);
    return {std::istreambuf_iterator<char>(file), {}};
}

// The overlay describes a panel on spidev in a disabled node at the same address.
std::string handle_named_by(const fs::path& node, const std::string& part) {
    const std::string name = "sitronix," + part;
    const std::string address = property_of(node, "reg");
    std::string handle = property_of(node, name);
    std::error_code ignored;
    for (const fs::path& sibling : fs::directory_iterator(node.parent_path(), ignored)) {
        if (handle.empty() && !address.empty() && property_of(sibling, "reg") == address) {
            handle = property_of(sibling, name);
        }
    }
    return handle;
}

// A panel with no node is on GPIO lines, and may well be what an overlay for spidev was meant for.
std::set<std::string> handles_of_other_panels(const TreeNode& panel, const std::string& part) {
    std::set<std::string> handles;
    std::error_code ignored;
    for (const char* kind : {"/sys/class/st7920", panel ? "/sys/class/spidev" : ""}) {
        for (const fs::path& device : fs::directory_iterator(kind, ignored)) {
            handles.insert(
                handle_named_by(fs::canonical(device / "device/of_node", ignored), part));
        }
    }
    handles.erase("");
    return handles;
}

}  // namespace

std::optional<std::string> find_input_node(const TreeNode& panel, const std::string& part) {
    const std::string wanted = panel ? handle_named_by(*panel, part) : "";
    std::vector<std::string> found;
    std::error_code ignored;
    for (const fs::path& device : fs::directory_iterator("/sys/class/input", ignored)) {
        if (!device.filename().native().starts_with("event")) {
            continue;
        }
        const fs::path node = fs::canonical(device / "device/device/of_node", ignored);
        const std::string handle = node.empty() ? "" : property_of(node, "phandle");
        if (wanted.empty() ? node.filename().native().starts_with("st7920-" + part) &&
                                 !handles_of_other_panels(panel, part).contains(handle)
                           : handle == wanted) {
            found.push_back("/dev/input" / device.filename());
        }
    }
    return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
}

Descriptor open_input_node(const std::string& path, int flags) {
    Descriptor node(open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK));
    if (const int error = errno; !node) {
        throw_system_error(error, "cannot open " + path,
                           error == EACCES ? "join the group 'video' and log in again, and see "
                                             "that the package acl is installed"
                                           : "run 'st7920-ctl doctor'");
    }
    return node;
}

void throw_not_wired(const std::string& part) {
    throw_error(fmt::format("this panel has no {}", part),
                fmt::format("add '{}' to the parameters of 'st7920-overlay enable' and reboot, or "
                            "if you have, run 'st7920-ctl doctor'",
                            part),
                EOPNOTSUPP);
}

}  // namespace st7920
