// SPDX-License-Identifier: MIT
// The commands that set the chip's modes.
#include <algorithm>

#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

constexpr int shift_steps = 16;

// For a command that stages its changes and has nothing more to do.
void on_run_commit(Command& command, std::function<void(Display&)> stage) {
    command.on_run([stage = std::move(stage)](Session& session) {
        stage(session.display());
        session.display().commit();
    });
}

enum class PlaneWord { text, graphics, both, canvas, framebuffer, none };

Planes planes_named(const std::vector<PlaneWord>& words, bool has_framebuffer) {
    Planes planes;
    for (const PlaneWord word : words) {
        const bool graphics = word == PlaneWord::graphics || word == PlaneWord::both;
        planes.text |= word == PlaneWord::text || word == PlaneWord::both;
        planes.canvas |= word == PlaneWord::canvas || graphics;
        planes.framebuffer |= word == PlaneWord::framebuffer || (graphics && has_framebuffer);
    }
    return planes;
}

void add_planes(Command& tool) {
    Command& command = tool.command("planes", "Choose what shows: text, graphics or both");
    command
        .describe(
            "The display shows the XOR of the planes that are named; the others keep their "
            "contents. "
            "'graphics' is the canvas, which this tool draws on, and the kernel module's "
            "framebuffer, which has the console and X. 'both' is text and graphics. A program "
            "that starts drawing on the framebuffer does not undo this choice.")
        .example("st7920-ctl planes both", "Show text over the console")
        .example("st7920-ctl planes text canvas", "Hide the console");
    auto& words = command.arguments<std::vector<PlaneWord>>();
    command
        .word(
            "PLANE", {"text", "graphics", "both", "canvas", "framebuffer", "none"},
            [&words](std::size_t index) { words.push_back(static_cast<PlaneWord>(index)); },
            "What to show")
        .required()
        .repeated();
    on_run_commit(command, [&words](Display& display) {
        display.set_planes(planes_named(words, display.info().driver == Driver::kernel));
    });
}

struct CursorArguments {
    std::optional<CursorStyle> style;
    std::optional<int> row;
    std::optional<int> column;
    int step = 0;
};

void stage_cursor(Display& display, const CursorArguments& arguments) {
    const bool moves = arguments.row || arguments.column || arguments.step != 0;
    if (!arguments.style && !moves) {
        throw_usage_error("give a style or a place", "see 'st7920-ctl cursor --help'");
    }
    if (arguments.style) {
        display.set_cursor(*arguments.style);
    }
    if (moves) {
        const Modes modes = display.modes();
        const int stepped = std::clamp(modes.column + 2 * arguments.step, modes.column % 2,
                                       display.info().map_columns() - 2 + modes.column % 2);
        display.move_cursor(arguments.row.value_or(modes.row), arguments.column.value_or(stepped));
    }
}

void add_cursor(Command& tool) {
    Command& command = tool.command("cursor", "Show, hide or move the cursor");
    command
        .describe(
            "The chip's cursor is 16 dots wide, so it marks an even column and the one after it. "
            "It shows while the text plane does.")
        .example("st7920-ctl cursor blink --row 1 --col 4", "Blink on the second row");
    auto& arguments = command.arguments<CursorArguments>();
    command.choice<CursorStyle>("STYLE", arguments.style,
                                {{"off", {}},
                                 {"underline", {.underline = true}},
                                 {"blink", {.blink = true}},
                                 {"both", {.underline = true, .blink = true}}},
                                "How it looks");
    command.integer("--row", "R", arguments.row, 0, 255, "Move it to this row, from 0");
    const Option& column =
        command.integer("--col", "C", arguments.column, 0, 255, "Move it to this column, from 0");
    command
        .choice<int>("--move", arguments.step, {{"left", -1}, {"right", 1}},
                     "Move it by its own width, within the row")
        .excludes(column);
    on_run_commit(command, [&arguments](Display& display) { stage_cursor(display, arguments); });
}

void add_home(Command& tool) {
    Command& command = tool.command("home", "Send the cursor to the corner and undo the shift");
    command.example("st7920-ctl home", "Go back to the start, and erase nothing");
    on_run_commit(command, [](Display& display) {
        display.move_cursor(0, 0);
        display.set_shift(0);
    });
}

void add_entry(Command& tool) {
    Command& command = tool.command("entry", "Choose which way the cursor goes after a character");
    command.describe("This steers text that is written to the kernel module's device node.")
        .example("st7920-ctl entry right --shift", "Keep the cursor still and move the text");
    auto& entry = command.arguments<Entry>();
    command
        .choice<bool>("DIRECTION", entry.leftwards, {{"left", true}, {"right", false}},
                      "Where the cursor goes")
        .required();
    command.flag("--shift", entry.shift_display, "Have the display follow it");
    on_run_commit(command, [&entry](Display& display) { display.set_entry(entry); });
}

struct ShiftArguments {
    int direction = 0;
    std::optional<int> steps;
};

void add_shift(Command& tool) {
    Command& command = tool.command("shift", "Move the display sideways, in steps of 16 dots");
    command
        .describe(
            "Each line of the memory is a ring of 16 steps. On a 128x64 panel, what leaves the "
            "top half enters the bottom one.")
        .example("st7920-ctl shift left", "Move by one step")
        .example("st7920-ctl shift to 0", "Undo the shift");
    auto& arguments = command.arguments<ShiftArguments>();
    command
        .choice<int>("HOW", arguments.direction, {{"left", 1}, {"right", -1}, {"to", 0}},
                     "By STEPS from where it is, or to STEPS left of the start")
        .required();
    command.integer("STEPS", "", arguments.steps, 0, shift_steps - 1, "0-15 (default 1)");
    on_run_commit(command, [&arguments](Display& display) {
        if (arguments.direction != 0) {
            const int change = arguments.direction * arguments.steps.value_or(1);
            display.set_shift((display.modes().shift + change + shift_steps) % shift_steps);
        } else if (arguments.steps) {
            display.set_shift(*arguments.steps);
        } else {
            throw_usage_error("'shift to' needs a number, as in 'shift to 0'");
        }
    });
}

void add_scroll(Command& tool) {
    Command& command = tool.command("scroll", "Move the display up, into the hidden rows");
    command.describe("Each half of a 128x64 panel scrolls on its own, into 32 hidden rows of dots.")
        .example("st7920-ctl scroll 32", "Show the hidden page");
    auto& dots = command.arguments<int>();
    command.integer("DOTS", "", dots, 0, 63, "How far from the start, 0-63").required();
    on_run_commit(command, [&dots](Display& display) { display.set_scroll(dots); });
}

void add_reverse(Command& tool) {
    Command& command = tool.command("reverse", "Invert whole lines with the chip's Reverse");
    command
        .describe(
            "The lines that are named are inverted, and the others are not. On a 128x64 panel, "
            "line 0 is rows 0 and 2, and line 1 is rows 1 and 3; 'text --invert' does a single "
            "row. Lines 2 and 3 are hidden.")
        .example("st7920-ctl reverse 0", "Invert the first line")
        .example("st7920-ctl reverse none", "Undo that");
    auto& lines = command.arguments<unsigned>();
    command
        .word(
            "LINE", {"none", "0", "1", "2", "3"},
            [&lines](std::size_t index) { lines |= 1U << index >> 1; }, "The lines to invert")
        .required()
        .repeated();
    on_run_commit(command, [&lines](Display& display) { display.set_reverse(lines); });
}

void add_power(Command& tool) {
    Command& command = tool.command("power", "Blank the display, or put the chip to rest");
    command.describe("Nothing is lost, and changes made meanwhile show after 'power on'.")
        .example("st7920-ctl power standby", "Switch the panel off for the night");
    auto& power = command.arguments<Power>();
    command
        .named("STATE", power, {Power::on, Power::blank, Power::standby, Power::sleep},
               "Sleep needs the c2 revision")
        .required();
    on_run_commit(command, [&power](Display& display) { display.set_power(power); });
}

}  // namespace

void add_mode_commands(Command& tool) {
    for (const auto add : {add_planes, add_cursor, add_home, add_entry, add_shift, add_scroll,
                           add_reverse, add_power}) {
        add(tool);
    }
}

}  // namespace st7920::ctl
