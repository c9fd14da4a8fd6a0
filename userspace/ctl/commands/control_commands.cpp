// SPDX-License-Identifier: MIT
// knob, beep and backlight: what a panel has besides its display.
#include <fmt/core.h>

#include <climits>

#include "commands/commands.hpp"
#include "commands/drawing_options.hpp"
#include "system/interruption.hpp"

namespace st7920::ctl {
namespace {

using Move = KnobEvent::Kind;

// The Display is its own, so that it is closed before a signal ends the program.
void print_the_knob(Session& session) {
    const Interruption interruption;
    Display display = std::move(session.display());
    display.keep_going();
    do {
        while (const std::optional<KnobEvent> event = display.input(Display::Clock::now())) {
            print(event->kind == Move::turn    ? fmt::format("turn {}\n", event->clicks)
                  : event->kind == Move::press ? "press\n"
                                               : "hold\n");
        }
        display.wait(Display::Clock::time_point::max(),
                     {display.fileno(), interruption.descriptor()});
    } while (!interruption.has_come());
}

struct KnobArguments {
    std::optional<Move> move;
    std::optional<int> clicks;
};

void add_knob(Command& tool) {
    Command& command =
        tool.command("knob", "Print what is done with the knob, or work a modelled one");
    command
        .describe(
            "With no MOVE, it prints 'turn 1' for a click clockwise, 'turn -1', 'press' or 'hold', "
            "a line each, until it is stopped. While another program is in front, it prints "
            "nothing.")
        .example("st7920-ctl knob", "Try the knob")
        .example("st7920-ctl -d sim:panel.sim knob turn -3",
                 "Turn a modelled knob back by three clicks");
    auto& arguments = command.arguments<KnobArguments>();
    command.choice<Move>("MOVE", arguments.move,
                         {{"turn", Move::turn}, {"press", Move::press}, {"hold", Move::hold}},
                         "Do this with the knob of a sim: panel");
    command.integer("CLICKS", "", arguments.clicks, -INT_MAX, INT_MAX,
                    "How far to turn it clockwise (default 1)");
    command.on_run([&arguments](Session& session) {
        if (!arguments.move) {
            return print_the_knob(session);
        }
        if (arguments.clicks && arguments.move != Move::turn) {
            throw_usage_error("only a turn has clicks", "drop the number");
        }
        session.display().work_knob({*arguments.move, arguments.clicks.value_or(1)});
    });
}

void add_beep(Command& tool) {
    Command& command = tool.command("beep", "Sound the beeper, briefly");
    command.example("st7920-ctl beep", "Try the beeper");
    command.on_run([](Session& session) { session.display().beep(); });
}

void add_backlight(Command& tool) {
    Command& command = tool.command("backlight", "Switch the backlight, or dim it");
    command.also_known_as("brightness")
        .also_known_as("light")
        .also_known_as("dim")
        .describe(
            "It is dark while the display is blank. Dimming takes the overlay's backlight-pwm. 0 "
            "is off, and 'on' goes back to the last brightness.")
        .example("st7920-ctl backlight off", "Keep the picture, without the light")
        .example("st7920-ctl backlight 30", "Dim it");
    auto& state = command.arguments<std::string>();
    command.text("STATE", "", state, "on, off, or a brightness in percent").required().choices = {
        "on", "off"};
    command.on_run([&state](Session& session) {
        if (state == "on" || state == "off") {
            session.display().set_backlight(state == "on");
        } else if (const double percent = parse_reading(state); percent >= 0 && percent <= 100) {
            session.display().set_brightness(percent > 0 ? std::max(round_to_dots(percent), 1) : 0);
        } else {
            throw_usage_error(fmt::format("'{}' is not on, off or a number from 0 to 100", state));
        }
        session.display().commit();
    });
}

}  // namespace

void add_control_commands(Command& tool) {
    for (const auto add : {add_knob, add_beep, add_backlight}) {
        add(tool);
    }
}

}  // namespace st7920::ctl
