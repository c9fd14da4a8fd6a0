// SPDX-License-Identifier: MIT
// The pauses of long-running calls. They go through the Display, which repairs the panel in them,
// and return false if a signal handler cut them short.
#pragma once

#include <chrono>

#include <st7920/display.hpp>
#include <st7920/input.hpp>

namespace st7920 {

inline bool pause_until(Display& display, Display::Clock::time_point deadline) {
    return display.wait(deadline) != Display::Wake::signal;
}

inline bool pause_for_input(Display& display, const Input& input) {
    while (!input.ready()) {
        const auto deadline = Display::Clock::now() + std::chrono::hours(1);
        if (display.wait(deadline, {input.descriptor()}) == Display::Wake::signal) {
            return false;
        }
    }
    return true;
}

/// Steps at a steady rate, counted from 0 at the moment that it is made.
class Metronome {
public:
    static constexpr double min_rate = 0.01;
    static constexpr double max_rate = 10'000;

    /// Throws UsageError unless a Metronome can have that many steps a second.
    static void check_rate(double rate) {
        if (!(rate >= min_rate && rate <= max_rate)) {
            throw_usage_error("the rate is out of range", "use 0.01 to 10000 a second");
        }
    }

    explicit Metronome(double rate) : rate_(rate) {}

    [[nodiscard]] std::int64_t current_step() const {
        return static_cast<std::int64_t>(Seconds(Display::Clock::now() - start_).count() * rate_);
    }

    [[nodiscard]] Display::Clock::time_point start_of(std::int64_t step) const {
        return start_ + std::chrono::ceil<Display::Clock::duration>(
                            Seconds(static_cast<double>(step) / rate_));
    }

private:
    using Seconds = std::chrono::duration<double>;

    double rate_;
    Display::Clock::time_point start_ = Display::Clock::now();
};

}  // namespace st7920
