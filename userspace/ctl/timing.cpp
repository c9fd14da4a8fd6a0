// SPDX-License-Identifier: MIT
// timing and tune: the pace of the bus.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include <st7920/input.hpp>
#include <st7920/pattern.hpp>

#include "commands.hpp"
#include "interruption.hpp"
#include "output.hpp"
#include "session.hpp"
#include "wording.hpp"

namespace st7920::ctl {
namespace {

using namespace std::chrono_literals;

struct TimingArguments {
    std::optional<Profile> profile;
    std::optional<int> byte_ns;
    std::optional<int> switch_ns;
    std::optional<int> mode_ns;
};

// The same rules as for the overlay's parameters.
void run_timing(Display& display, const TimingArguments& arguments) {
    const bool custom = arguments.byte_ns || arguments.switch_ns || arguments.mode_ns;
    if (!arguments.profile && !custom) {
        print(describe(display.timing()) + "\n");
        return;
    }
    if (arguments.profile) {
        display.set_timing({.profile = *arguments.profile});
    }
    if (custom) {
        const Timing base = display.timing();
        const auto gap = [](std::optional<int> given, std::chrono::nanoseconds otherwise) {
            return given ? std::chrono::nanoseconds(*given) : otherwise;
        };
        const auto byte_gap = gap(arguments.byte_ns, base.byte_gap);
        display.set_timing({Profile::custom, byte_gap,
                            std::max(gap(arguments.switch_ns, base.switch_gap), byte_gap),
                            std::max(gap(arguments.mode_ns, base.mode_gap), byte_gap)});
    }
    display.commit();
}

void add_timing(Command& tool) {
    Command& command = tool.command("timing", "Show or set the pace of the bus");
    command
        .describe(
            "A gap runs from the end of one byte to the end of the next, and may be 10000 to "
            "1000000 ns. Each option replaces one gap of the profile, and none ends up shorter "
            "than the byte gap. The setting lasts until the next boot.")
        .example("st7920-ctl timing datasheet", "Slow down for a panel that garbles")
        .example("st7920-ctl timing fast --switch-gap 60000", "Ease one figure of a profile");
    auto& arguments = command.arguments<TimingArguments>();
    command.named("PROFILE", arguments.profile,
                  {Profile::datasheet, Profile::standard, Profile::fast},
                  "From slow to fast (default: the one in force)");
    const auto add_gap = [&command](const char* name, std::optional<int>& target,
                                    const char* help) {
        command.integer(name, "NS", target, 10'000, 1'000'000, help);
    };
    add_gap("--byte-gap", arguments.byte_ns, "Between bytes of one kind");
    add_gap("--switch-gap", arguments.switch_ns, "Between an instruction and data");
    add_gap("--mode-gap", arguments.mode_ns, "After an instruction that sets no address");
    command.on_run([&arguments](Session& session) { run_timing(session.display(), arguments); });
}

// From slow to fast. The search starts from the datasheet's figures and goes one way.
constexpr std::array<Timing, 8> tuning_steps = {{
    {Profile::custom, 320us, 320us, 320us},
    {Profile::custom, 160us, 160us, 160us},
    {Profile::datasheet},
    {Profile::custom, 53us, 83us, 83us},
    {Profile::custom, 40us, 72us, 72us},
    {Profile::standard},
    {Profile::custom, 23us, 58us, 72us},
    {Profile::fast},
}};
constexpr int first_tuning_step = 2;
constexpr int frames_per_step = 8;

// Asks about one timing after another, and puts back what the panel showed.
class Tuner {
public:
    explicit Tuner(Display& display)
        : display_(display),
          modes_(display.modes()),
          timing_(display.timing()),
          canvas_(display.canvas()) {}

    /// The fastest timing that was called clean, which is left in force.
    std::optional<Timing> run() {
        std::optional<Timing> best;
        try {
            best = search();
        } catch (const Error&) {
            restore(timing_);
            throw;
        }
        restore(best.value_or(timing_));
        return best;
    }

private:
    std::optional<Timing> search() {
        int step = first_tuning_step;
        if (is_clean(tuning_steps[step])) {
            while (step + 1 < std::ssize(tuning_steps) && is_clean(tuning_steps[step + 1])) {
                ++step;
            }
            return tuning_steps[step];
        }
        while (--step >= 0) {
            if (is_clean(tuning_steps[step])) {
                return tuning_steps[step];
            }
        }
        return std::nullopt;
    }

    bool is_clean(const Timing& timing) {
        // The repair would hide faults, and the refresh clears those of the step before.
        display_.set_repair_period(0ms);
        display_.set_timing(timing);
        display_.set_planes({.canvas = true});
        display_.set_power(Power::on);
        display_.commit();
        display_.refresh();
        const Size view = display_.info().view;
        Bitmap stripes = make_pattern(Pattern::timing, view.width, view.height);
        for (int frame = 0; frame < frames_per_step; ++frame) {
            stripes.invert(stripes.bounds());
            display_.draw(stripes);
            display_.commit();
        }
        print(describe(display_.timing()) + "\n");
        return ask();
    }

    bool ask() {
        for (;;) {
            print("  Are the stripes even, with no breaks or stray dots? [y/n] ");
            const std::string answer = read_answer();
            if (answer.starts_with('y') || answer.starts_with('Y')) {
                return true;
            }
            if (answer.starts_with('n') || answer.starts_with('N')) {
                return false;
            }
        }
    }

    std::string read_answer() {
        if (!answers_.ready()) {
            display_.wait(Display::Clock::time_point::max(),
                          {answers_.descriptor(), interruption_.descriptor()});
        }
        std::string line;
        char next = 0;
        while (answers_.ready() && answers_.read_some({&next, 1}) == 1) {
            if (next == '\n' || line.size() > 80) {
                return line;
            }
            line += next;
        }
        if (line.empty()) {
            print("\n");
            throw Error("no answer came, so the timing is as it was; answer y or n");
        }
        return line;
    }

    void restore(const Timing& timing) {
        display_.discard();
        display_.set_timing(timing);
        display_.draw(canvas_);
        display_.set_planes(modes_.planes);
        display_.set_power(modes_.power);
        display_.set_repair_period(modes_.repair_period);
        display_.commit();
        // A byte that was lost at too fast a step may have become any instruction.
        if (display_.info().has_reset) {
            display_.reset();
        } else {
            display_.refresh();
        }
    }

    Interruption interruption_;
    Input answers_{"-"};
    Display& display_;
    const Modes modes_;
    const Timing timing_;
    const Bitmap canvas_;
};

std::string how_to_keep(const Timing& timing, const Info& info) {
    const bool custom = timing.profile == Profile::custom;
    const auto gaps = [&timing](fmt::format_string<long, long, long> format) {
        return fmt::format(format, static_cast<long>(timing.byte_gap.count()),
                           static_cast<long>(timing.switch_gap.count()),
                           static_cast<long>(timing.mode_gap.count()));
    };
    const std::string parameters = custom ? gaps("byte-gap-ns={},switch-gap-ns={},mode-gap-ns={}")
                                          : fmt::format("timing={}", name(timing.profile));
    const std::string arguments =
        custom ? gaps("--byte-gap {} --switch-gap {} --mode-gap {}") : name(timing.profile);
    return fmt::format(
        "It is in force until the next boot. To keep it with the kernel module, add this to the\n"
        "panel's parameters in config.txt ('st7920-overlay show' lists them):\n"
        "  dtoverlay=st7920{},{}\n"
        "Without the module, run this after each boot:\n"
        "  st7920-ctl timing {}\n",
        info.bus == Bus::serial ? "" : "-parallel", parameters, arguments);
}

void run_tune(Session& session) {
    Display& display = session.display();
    if (display.info().can_read) {
        throw Error("there is nothing to tune, since the busy flag paces this bus; try 'selftest'");
    }
    if (!Tuner(display).run()) {
        throw Error(
            "no timing was clean, so the fault lies elsewhere; shorten the wires and run "
            "'st7920-ctl doctor'");
    }
    const Timing timing = display.timing();
    print(fmt::format("\nThe fastest clean timing is {}\n{}", describe(timing),
                      how_to_keep(timing, display.info())));
}

}  // namespace

void add_timing_commands(Command& tool) {
    add_timing(tool);
    tool.command("tune", "Find the fastest timing that the panel shows cleanly")
        .describe(
            "A serial panel cannot report a lost byte, so this draws stripes at one timing after "
            "another and asks how they look. It then puts the picture back and prints the line "
            "for config.txt. A chip is slower on a lower supply, so leave a step to spare.")
        .example("st7920-ctl tune", "Answer y or n at each step")
        .on_run(run_tune);
}

}  // namespace st7920::ctl
