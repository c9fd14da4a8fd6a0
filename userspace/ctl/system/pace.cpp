// SPDX-License-Identifier: MIT
#include "system/pace.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "system/faults.hpp"

namespace st7920::ctl {
namespace {

// At its full clock a Pi takes about 1.25 times as long as asked, for a ninth clock in each byte
// and a pause after each transfer. The least that its idle clock adds is 1.6 times that.
constexpr double most_overhead = 1.4;

// Each of the chip's 32 lines takes two address bytes and then its data: so two gaps are switches.
Pace::Time asked_pace(const Timing& timing, const Info& info) {
    const auto within_ceiling = [&info](Pace::Time gap, double clocks) {
        return info.max_hz == 0 ? gap : std::max(gap, Pace::Time(clocks * 1e6 / info.max_hz));
    };
    const int data_bytes = info.size.width * info.size.height / 8 / 32;
    // A serial byte is 16 clocks, and 24 with the sync byte of a switch.
    return (data_bytes * within_ceiling(timing.byte_gap, 16) +
            2 * within_ceiling(timing.switch_gap, 24)) /
           (data_bytes + 2);
}

// Why a refresh could be seen on the display, or nothing.
const char* obstacle_to_refresh(const Display& display) {
    const Status status = display.status();
    const Modes modes = display.modes();
    // Without the module, a refresh would also send what is pending, or initialise the chip.
    if (status.bytes == 0 || status.error != 0 ||
        (status.pending && display.info().driver != Driver::kernel)) {
        return "the display is not up to date";
    }
    if (status.blanked || modes.power != Power::on) {
        return "the display is off";
    }
    if (modes.cursor != CursorStyle{} || modes.shift != 0) {
        return "the cursor or the shifted display would flicker";
    }
    return nullptr;
}

}  // namespace

bool Pace::is_slow() const {
    return slowdown() > most_overhead;
}

Pace measure_pace(Display& display, const std::function<void()>& send) {
    const Status before = display.status();
    send();
    const Status after = display.status();
    if (after.bytes <= before.bytes) {
        throw_error("nothing went over the bus", "another program may have turned the display off");
    }
    return {.asked = asked_pace(display.timing(), display.info()),
            .measured = Pace::Time(after.bus_time - before.bus_time) /
                        static_cast<double>(after.bytes - before.bytes)};
}

std::string describe(const Pace& pace) {
    return fmt::format("The bus took {:.1f} us a byte, where {:.1f} us was asked for{}",
                       pace.measured.count(), pace.asked.count(),
                       pace.is_slow() ? fmt::format(": {:.1f} times slower", pace.slowdown()) : "");
}

bool is_on_spi(const Info& info) {
    return info.bus == Bus::serial && (info.driver == Driver::kernel ||
                                       info.driver == Driver::spidev || info.driver == Driver::sim);
}

bool is_paced_by_delays(const Display& display) {
    return find_fault(display, Warning::Kind::bus_too_fast).has_value();
}

void examine_pace(const Diagnosis& diagnosis, Display& display) {
    // A model has no real bus, and the busy flag sets a pace of its own.
    if (display.info().driver == Driver::sim || display.info().can_read) {
        return;
    }
    if (const char* const obstacle = obstacle_to_refresh(display)) {
        diagnosis.note(fmt::format("The pace of the bus was not measured, since {}", obstacle),
                       "'st7920-ctl tune' measures it too.");
        return;
    }
    const Pace pace = measure_pace(display, [&display] { display.refresh(); });
    if (!pace.is_slow() || is_paced_by_delays(display)) {
        diagnosis.fine(describe(pace));
    } else if (is_on_spi(display.info())) {
        diagnosis.note(describe(pace),
                       "An idle Raspberry Pi 0 to 4 does that, so a clean picture now proves "
                       "less: it may fail under load. 'st7920-ctl tune' tests at the full clock.");
    } else {
        diagnosis.note(describe(pace),
                       "Moving GPIO pins takes time of its own, so a clean picture proves less: "
                       "this timing may fail on a faster board.");
    }
}

}  // namespace st7920::ctl
