// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include <system_error>

#include "commands/commands.hpp"
#include "system/controls_check.hpp"
#include "system/diagnosis.hpp"
#include "system/faults.hpp"
#include "system/pace.hpp"

namespace st7920::ctl {
namespace {

constexpr const char* checks_by_hand = R"(
Software cannot see the rest. If the display stays blank or garbled, run
'st7920-ctl pattern' and check:
  1. Contrast: turn the trimmer from end to end. A 5 V board may show nothing on
     a 3.3 V supply.
  2. PSB: low for serial, high for parallel. Measure before you connect it:
     boards link it to the supply or to ground, and a wire to the other is a
     short circuit.
  3. Wiring: in serial mode the pin marked RS is chip select, R/W is data and E
     is the clock. RST must be high.
  4. Levels: 3.3 V is below a 5 V board's threshold. It often works; a level
     shifter makes sure.
  5. Pace: keep the wires short, and try 'st7920-ctl tune'.
)";

void examine_bus_errors(Diagnosis& diagnosis, const Status& status) {
    if (status.error != 0) {
        diagnosis.problem(
            "The last update failed: " + std::generic_category().message(status.error),
            status.error == ETIMEDOUT ? "The busy flag is stuck; check the supply, R/W and DB7."
                                      : "See 'dmesg', then try 'st7920-ctl sync'.");
    } else if (status.errors != 0) {
        diagnosis.note(fmt::format("{} updates failed and were sent again", status.errors),
                       "See 'dmesg' if the number keeps growing.");
    }
}

void examine_known_faults(const Diagnosis& diagnosis, const Display& display) {
    if (find_fault(display, Warning::Kind::bus_too_fast)) {
        diagnosis.note("The SPI controller runs faster than asked, so delays pace it",
                       "That is slower. If the picture is garbled, the clock may be above the "
                       "chip's 1.6 MHz: use 'gpio:' or another controller.");
    }
    if (find_fault(display, Warning::Kind::no_cs_high)) {
        diagnosis.note("The SPI controller has no active-high chip select",
                       "Tie the panel's CS pin high, if you have not.");
    }
    if (find_fault(display, Warning::Kind::reverse_in_doubt)) {
        diagnosis.note("The display is in doubt: an update was cut short while it inverted a line",
                       "If a line is wrongly inverted, switch the panel and the computer off and "
                       "on. With the reset pin wired, this mends itself.");
    }
}

void examine_hidden_planes(Diagnosis& diagnosis, const Display& display) {
    const Planes unseen = display.unseen_planes();
    if (unseen.framebuffer) {
        diagnosis.problem("A program is drawing on the framebuffer, which is hidden",
                          "Run 'st7920-ctl planes framebuffer' to see it.");
    } else if (display.info().driver == Driver::kernel && !display.modes().planes.framebuffer) {
        diagnosis.note("The framebuffer, which has the console and X, is hidden",
                       "Run 'st7920-ctl planes framebuffer' to see it.");
    }
    if (unseen.text || unseen.canvas) {
        diagnosis.note(fmt::format("A program is drawing on the {}, which is hidden",
                                   unseen.text ? "text plane" : "canvas"),
                       "Run 'st7920-ctl planes text canvas' to see it.");
    }
}

void examine_glass(Diagnosis& diagnosis, const Display& display) {
    const Modes modes = display.modes();
    if (modes.power != Power::on) {
        diagnosis.problem(fmt::format("The power mode is {}", name(modes.power)),
                          "Run 'st7920-ctl power on'.");
    } else if (modes.planes == Planes{}) {
        diagnosis.problem("No plane is shown", "Run 'st7920-ctl planes both'.");
    } else if (display.status().blanked) {
        diagnosis.problem("The framebuffer is blanked, and no other plane has anything to show",
                          "Run 'st7920-ctl console on'; consoleblank=0 on the kernel's command "
                          "line keeps it on.");
    } else if (display.glass().any()) {
        diagnosis.fine("The display should be showing something; 'st7920-ctl watch' draws it");
    } else {
        diagnosis.note("What is shown is empty", "Try 'st7920-ctl pattern'.");
    }
    if (modes.shift != 0 || modes.scroll != 0) {
        diagnosis.note(fmt::format("The display is shifted by {} and scrolled by {}", modes.shift,
                                   modes.scroll),
                       "Undo that with 'st7920-ctl home' and 'st7920-ctl scroll 0'.");
    }
    if (display.info().has_backlight && !modes.backlight) {
        diagnosis.note("The backlight is off", "Run 'st7920-ctl backlight on'.");
    }
}

void examine_display(Diagnosis& diagnosis, const DeviceSpec& spec, const Description& description) {
    try {
        Display display(spec, description);
        const Info& info = display.info();
        diagnosis.fine(fmt::format("{} is driven as a {}x{} panel on a {} bus", spec.text(),
                                   info.size.width, info.size.height, name(info.bus)));
        examine_bus_errors(diagnosis, display.status());
        examine_hidden_planes(diagnosis, display);
        if (const std::optional<int> holder = display.front_holder()) {
            diagnosis.note(
                fmt::format("The screen in front belongs to {}", name_of_process(*holder)),
                "Other programs' drawing shows again when that ends.");
        }
        display.look_at_what_shows();
        examine_glass(diagnosis, display);
        examine_pace(diagnosis, display);
        examine_known_faults(diagnosis, display);
    } catch (const UsageError&) {
        throw;
    } catch (const Error& error) {
        diagnosis.problem(error.cause(), error.cure());
    }
}

void run_doctor(Session& session, const std::optional<std::string>& root) {
    const std::optional<DeviceSpec>& named = session.named_device();
    Diagnosis diagnosis;
    std::vector<std::string> nodes;
    if (root || !named || named->driver() == Driver::kernel || named->driver() == Driver::spidev) {
        nodes = examine_system(diagnosis, root.value_or("/"), named);
    }
    if (root || !named || named->driver() != Driver::sim) {
        examine_controls(diagnosis, root.value_or("/"));
    }
    if (!root && named) {
        examine_display(diagnosis, *named, session.description);
    } else if (!root) {
        for (const std::string& node : nodes) {
            examine_display(diagnosis, DeviceSpec(node), session.description);
        }
    }
    if (const int problems = diagnosis.problems(); problems != 0) {
        throw_error(fmt::format("found {}", counted(problems, "problem", "problems")),
                    "start with the first");
    }
    print(checks_by_hand);
}

}  // namespace

void add_doctor_command(Command& tool) {
    Command& command = tool.command("doctor", "Find out why the display is blank");
    command
        .describe(
            "Looks at the overlay, the module and its version, chip select, the bus and its pace, "
            "permissions, framebuffers, blanking, hidden planes, the knob and the beeper, and "
            "names the cure for each problem. It changes nothing, and exits with 1 if it finds "
            "one.")
        .example("st7920-ctl doctor", "Examine every panel of the kernel module")
        .example("st7920-ctl -d spidev:0.0 doctor", "Examine a panel on spidev");
    auto& root = command.arguments<std::optional<std::string>>();
    command.text("--root", "DIR", root,
                 "Examine the sys, proc, dev, boot and lib folders in DIR, and open no panel");
    command.on_run([&root](Session& session) { run_doctor(session, root); });
}

}  // namespace st7920::ctl
