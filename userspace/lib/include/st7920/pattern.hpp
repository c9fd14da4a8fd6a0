// SPDX-License-Identifier: MIT
// Test pictures, each of which makes one kind of fault plain to the eye.
#pragma once

#include <st7920/bitmap.hpp>
#include <st7920/export.hpp>

namespace st7920 {

enum class Pattern {
    /// A frame on the outermost dots, with a tick every 16, a cross from corner to corner and a
    /// block in the top left corner.
    size,
    /// A wedge whose rows grow longer from top to bottom, so that one out of place is a step.
    fold,
    /// Diagonal stripes. Neighbouring bytes and rows all differ, so that a lost one breaks them.
    timing,
    /// Every other dot, for setting the contrast.
    checker,
    /// Every dot, for finding dead ones.
    solid,
};

ST7920_API Bitmap make_pattern(Pattern pattern, int width, int height);

}  // namespace st7920
