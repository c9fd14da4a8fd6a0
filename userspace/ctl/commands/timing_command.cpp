// SPDX-License-Identifier: MIT
// timing: the pace of the bus.
#include <algorithm>

#include "commands/commands.hpp"
#include "commands/wording.hpp"

namespace st7920::ctl {
namespace {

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

}  // namespace

void add_timing_command(Command& tool) {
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

}  // namespace st7920::ctl
