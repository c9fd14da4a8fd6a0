// SPDX-License-Identifier: MIT
#include "commands/commands.hpp"
#include "commands/script.hpp"

namespace st7920::ctl {

void add_draw_command(Command& tool) {
    Command& draw = tool.command("draw", "Draw a shape, or a whole screen from a script");
    draw.describe("X,Y is a dot, counted from 0,0 at the top left, and WxH is a size in dots.")
        .example("st7920-ctl draw bar 0,52 128x12 75", "Draw a progress bar")
        .example("st7920-ctl draw screen.txt", "Draw a script's elements in one update");
    add_elements(draw);

    Command& script = draw.command("-", "Read a script of these from standard input, or a file");
    draw.pass_files_to(script);
    script
        .describe(
            "A script has an element a line, written as it would follow 'st7920-ctl draw'. Quotes, "
            "backslashes and # work as in bash, but nothing is expanded or run.")
        .describe(
            "The line 'show' sends all since the last one as one update, and so does the script's "
            "end. A bad line is reported, and its update is left out.")
        .example("printf 'clear\\ntext Fan\\nbar 32,2 96x12 60\\n' | st7920-ctl draw -",
                 "Replace the screen, with no flicker");
    auto& path = script.arguments<std::optional<std::string>>();
    auto& encoding = script.arguments<std::string>();
    script.text("FILE", "", path, "The script, which then needs no - before it");
    script.text("--encoding", "NAME", encoding, "The script's encoding (default UTF-8)");
    auto& latest = script.arguments<bool>();
    script.flag("--latest", latest, "Never fall behind: send updates that have piled up as one");
    script.on_run([&path, &encoding, &latest](Session& session) {
        run_script(session, path.value_or("-"), encoding, latest);
    });
}

}  // namespace st7920::ctl
