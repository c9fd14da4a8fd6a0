// SPDX-License-Identifier: MIT
// What the calls that keep running have in common.
#pragma once

#include <chrono>
#include <optional>

#include <st7920/display.hpp>
#include <st7920/input.hpp>
#include <st7920/picture.hpp>

#include "display/signal_hold.hpp"
#include "draw/surface.hpp"

namespace st7920 {

/// Lives for all of one such call, so that it misses no signal and outlasts faults.
///
/// The pauses go through the Display, which repairs the panel in them. They return false once the
/// call has been cancelled.
class Motion {
public:
    /// `boxed` frames change nothing outside themselves.
    explicit Motion(Display& display, bool boxed = false, bool whole_map = false)
        : display_(display), boxed_(boxed), whole_map_(whole_map) {
        display.keep_going();
    }
    Motion(const Motion&) = delete;
    Motion& operator=(const Motion&) = delete;
    ~Motion() { display_.keep_going(kept_going_); }

    /// For a call that has come to its end: makes sure of its last frame, or throws.
    void finish() {
        display_.keep_going(kept_going_);
        display_.commit();
    }

    /// Commits a frame. Only the first in a place has to look at the panel, to make room there.
    void show(const Patch& frame) {
        const Rect place = {frame.x, frame.y, frame.dots.width(), frame.dots.height()};
        if (place != place_) {
            Surface surface(display_, whole_map_);
            boxed_ ? surface.replace(frame.dots, frame.x, frame.y)
                   : surface.paste(frame.dots, frame.x, frame.y);
            surface.stage(Surface::Canvas::always_needed);
            place_ = place;
        } else if (whole_map_) {
            display_.draw_on_map(frame.dots, frame.x, frame.y);
        } else {
            display_.draw(frame.dots, frame.x, frame.y);
        }
        display_.commit();
    }

    bool pause_until(Display::Clock::time_point deadline) {
        return display_.wait(deadline) != Display::Wake::signal;
    }

    bool pause_for(const Input& input) {
        do {
            const auto deadline =
                input.ready() ? Display::Clock::now() : Display::Clock::time_point::max();
            if (display_.wait(deadline, {input.descriptor()}) == Display::Wake::signal) {
                return false;
            }
        } while (!input.ready());
        return true;
    }

private:
    SignalHold hold_;
    Display& display_;
    bool kept_going_ = display_.keeps_going();
    bool boxed_;
    bool whole_map_;
    std::optional<Rect> place_;
};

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
