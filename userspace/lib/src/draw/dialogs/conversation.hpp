// SPDX-License-Identifier: MIT
// What all dialogs do: take the front screen, follow the knob and the keys, and end.
#pragma once

#include "draw/dialogs/dialog_view.hpp"

namespace st7920 {

/// The settings' time, or else that default. Zero is for ever. Throws UsageError for a bad one.
Display::Clock::duration time_of(const DialogSettings& settings, std::chrono::seconds otherwise);

/// Returns whether a press ended it.
bool converse(Display& display, DialogView& view, const DialogSettings& settings);

inline constexpr std::chrono::seconds alert_time(5);
inline constexpr std::chrono::seconds question_time(60);

}  // namespace st7920
