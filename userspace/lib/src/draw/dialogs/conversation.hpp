// SPDX-License-Identifier: MIT
// What all dialogs do: take the front screen, follow the knob and the keys, and end.
#pragma once

#include "draw/dialogs/dialog_settings.hpp"

namespace st7920 {

/// What one dialog looks like, and what turning does to it.
class DialogView {
public:
    using Time = Display::Clock::time_point;

    virtual ~DialogView() = default;

    /// Anything but a question ends by itself, and so needs no knob.
    [[nodiscard]] virtual bool is_question() const { return true; }
    [[nodiscard]] virtual bool up_is_clockwise() const { return false; }
    virtual void turn(const KnobEvent& event) = 0;
    /// All of the view, as it is so long after it came up or was last turned. Lowers `until` to
    /// when it will next change by itself.
    virtual Bitmap picture(Display::Clock::duration age, Display::Clock::duration& until) = 0;
};

/// The settings' time, or else that default. Zero is for ever. Throws UsageError for a bad one.
Display::Clock::duration time_of(const DialogSettings& settings, std::chrono::seconds otherwise);

/// Returns whether a press ended it.
bool converse(Display& display, DialogView& view, const DialogSettings& settings);

inline constexpr std::chrono::seconds alert_time(5);
inline constexpr std::chrono::seconds question_time(60);

}  // namespace st7920
