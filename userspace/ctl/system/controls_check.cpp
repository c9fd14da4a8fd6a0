// SPDX-License-Identifier: MIT
#include "system/controls_check.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>

#include "system/module_check.hpp"

namespace st7920::ctl {
namespace {

struct ControlPart {
    const char* node;
    const char* name;
};

// The beeper waits for its tone, so that comes first.
constexpr std::array<ControlPart, 4> control_parts = {{{"st7920-knob", "knob"},
                                                       {"st7920-button", "knob's button"},
                                                       {"st7920-tone", "beeper's tone"},
                                                       {"st7920-beeper", "beeper"}}};

// Each of their drivers has the name by which the device tree asks for it.
void explain_unbound(Diagnosis& diagnosis, const Path& root, const Path& device, const char* name) {
    const std::string driver = first_line_of(device / "of_node/compatible");
    if (is_present(root / "sys/bus/platform/drivers" / driver)) {
        diagnosis.problem(fmt::format("The driver {} has not taken the {}", driver, name),
                          "'dmesg | grep st7920' names the pin at fault.");
    } else if (!installed_module(root, driver).empty()) {
        diagnosis.problem(fmt::format("The driver of the {} is not loaded", name),
                          fmt::format("Run 'sudo modprobe {}'.", driver));
    } else {
        diagnosis.problem(fmt::format("This kernel lacks {}, the driver of the {}", driver, name),
                          "Upgrade to a kernel that has it, such as Raspberry Pi's from December "
                          "2025 on. The display works without it.");
    }
}

void examine_events(Diagnosis& diagnosis, const Path& root, const Path& input, const char* name) {
    const std::vector<Path> events = entries_of(input, "event");
    if (events.empty()) {
        return diagnosis.problem(fmt::format("The {} has no node in /dev/input", name),
                                 "Run 'sudo modprobe evdev'.");
    }
    const Path node = "dev/input" / events.front().filename();
    if (access((root / node).c_str(), R_OK | W_OK) == 0) {
        diagnosis.fine(fmt::format("The {} is /{}", name, node.string()));
    } else {
        diagnosis.problem(fmt::format("You may not use /{}, the {}", node.string(), name),
                          "Join the group video. If you have, install the package acl and reboot.");
    }
}

}  // namespace

void examine_controls(Diagnosis& diagnosis, const Path& root) {
    const std::vector<Path> devices = entries_of(root / "sys/bus/platform/devices");
    for (const auto& [node, name] : control_parts) {
        for (const Path& device : devices) {
            if (device.filename().native().find(node) == std::string::npos) {
                continue;
            }
            if (!is_present(device / "driver")) {
                explain_unbound(diagnosis, root, device, name);
            }
            for (const Path& input : entries_of(device / "input", "input")) {
                examine_events(diagnosis, root, input, name);
            }
        }
    }
}

}  // namespace st7920::ctl
