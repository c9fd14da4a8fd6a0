// SPDX-License-Identifier: MIT
#include "model/pacing.hpp"

#include <algorithm>

namespace st7920::model {
namespace {

// How long the busy flag stays up at the typical oscillator, 540 kHz.
constexpr Nanoseconds execution_time = 72 * microsecond;
constexpr Nanoseconds clear_execution_time = 1600 * microsecond;

double in_microseconds(Nanoseconds time) {
    return static_cast<double>(time) / microsecond;
}

}  // namespace

void Pacing::start(Nanoseconds time) {
    *this = {};
    init_wait_start_ = time;
    init_wait_ = {40 * millisecond, "power-up or reset"};
}

Nanoseconds Pacing::gap_before(Operation next, const Timing& timing) const {
    Nanoseconds gap = timing.byte_gap;
    if (is_data(previous_) != is_data(next)) {
        gap = std::max(gap, timing.switch_gap);
    }
    if (!is_data(previous_) && !sets_ram_address(previous_)) {
        gap = std::max(gap, timing.mode_gap);
    }
    if (previous_ == Operation::clear) {
        gap = std::max(gap, timing.clear_gap);
    }
    return gap;
}

void Pacing::admit(Operation operation, Nanoseconds time, const State& state, const Config& config,
                   BreachLog& log) {
    if (!config.timing) {
        return;
    }
    if (time - init_wait_start_ < init_wait_.length) {
        log.report(BreachKind::init_wait, time, "{} came {} us after {}, which needs {} us",
                   mnemonic(operation), in_microseconds(time - init_wait_start_), init_wait_.after,
                   in_microseconds(init_wait_.length));
    } else if (config.host_polls) {
        if (busy(time)) {
            log.report(BreachKind::busy, time, "{} came while the chip was busy with {}",
                       mnemonic(operation), mnemonic(previous_));
        }
    } else if (const Nanoseconds gap = gap_before(operation, *config.timing);
               time - previous_time_ < gap) {
        log.report(BreachKind::too_fast, time, "{} came {} us after {}, which needs {} us",
                   mnemonic(operation), in_microseconds(time - previous_time_), mnemonic(previous_),
                   in_microseconds(gap));
    }

    previous_ = operation;
    previous_time_ = time;
    busy_until_ = time + (operation == Operation::clear ? clear_execution_time : execution_time);
    if (operation == Operation::function_set && !state.seen_function_set) {
        init_wait_start_ = time;
        init_wait_ = {100 * microsecond, "the first Function Set"};
    } else if (operation == Operation::clear && !state.seen_clear) {
        init_wait_start_ = time;
        init_wait_ = {10 * millisecond, "the first Clear"};
    }
}

}  // namespace st7920::model
