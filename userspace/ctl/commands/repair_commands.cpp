// SPDX-License-Identifier: MIT
// sync, refresh, reset and repair: making sure that the display is right.
#include <fmt/core.h>

#include <climits>

#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

void add_repair(Command& tool) {
    Command& command = tool.command("repair", "Show or set the period of the background repair");
    command
        .describe(
            "All modes and memory are sent again in small slices, which mends the effects of "
            "noise. Without the kernel module, that happens only while a command keeps running.")
        .example("st7920-ctl repair 2000", "Go round every two seconds");
    auto& period = command.arguments<std::optional<std::chrono::milliseconds>>();
    command.option(
        "MS", "",
        [&period](const std::string& text) {
            period.emplace(text == "off" ? 0 : parse_integer(text, 0, INT_MAX));
        },
        "Milliseconds from 1000 to 3600000, or off");
    command.on_run([&period](Session& session) {
        Display& display = session.display();
        if (period) {
            display.set_repair_period(*period);
            display.commit();
        } else {
            const auto ms = display.modes().repair_period.count();
            print(ms == 0 ? "off\n" : fmt::format("{}\n", ms));
        }
    });
}

}  // namespace

void add_repair_commands(Command& tool) {
    tool.command("sync", "Wait until the display is up to date")
        .describe("This tool's commands wait by themselves; writes to a device node do not.")
        .example("cat frame.raw > /dev/fb1 && st7920-ctl sync", "Go on once the frame shows")
        .on_run([](Session& session) { session.display().commit(); });

    tool.command("refresh", "Send all modes and memory again, now")
        .example("st7920-ctl refresh", "Mend a picture that noise has spoilt")
        .on_run([](Session& session) { session.display().refresh(); });

    tool.command("reset", "Pulse the reset pin and restore everything")
        .describe(
            "The chip's Reverse is a toggle that cannot be read, so a line that noise has inverted "
            "takes this, or a power cycle.")
        .example("st7920-ctl reset", "Mend what 'refresh' cannot")
        .on_run([](Session& session) { session.display().reset(); });

    add_repair(tool);
}

}  // namespace st7920::ctl
