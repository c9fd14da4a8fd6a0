// SPDX-License-Identifier: MIT
// A reading as dots.
#pragma once

#include <st7920/bitmap.hpp>

#include "values/values.hpp"

namespace st7920::panel {

/// With no reading its frame is dotted, so that nobody takes it for zero.
void draw_level(Bitmap& dots, const Rect& box, const Reading& reading);
/// A column for each step of its history, with the latest at the right.
void draw_history(Bitmap& dots, const Rect& box, const Reading& reading);

}  // namespace st7920::panel
