// SPDX-License-Identifier: MIT
#include <array>

#include <fmt/core.h>

#include <st7920/font.hpp>

#include "commands/commands.hpp"

namespace st7920::ctl {

void add_fonts_command(Command& tool) {
    Command& command = tool.command("fonts", "List the names that --font takes");
    command
        .describe(
            "Each line has a kind and a name. An x11 or console font comes in its own size and "
            "whole multiples of it, and a family in any size.")
        .example("st7920-ctl fonts | grep Terminus", "Look for one");
    command.on_run([](Session&) {
        constexpr std::array kinds = {"x11", "console", "family"};
        for (const InstalledFont& font : installed_fonts()) {
            print(
                fmt::format("{:9}{}\n", kinds.at(static_cast<std::size_t>(font.kind)), font.name));
        }
    });
}

}  // namespace st7920::ctl
