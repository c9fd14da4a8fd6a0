// SPDX-License-Identifier: MIT
// The glass as the contents of a file.
#pragma once

#include <string>

#include <st7920/bitmap.hpp>
#include <st7920/export.hpp>

namespace st7920 {

/// A binary PBM: one pixel a dot, and 1 is on.
ST7920_API std::string encode_pbm(const Bitmap& glass);

/// A PNG that looks like a yellow-green panel. Each dot is a square of 5 pixels and a gap of 1, and
/// there is a margin of 18 pixels. `lit` is whether the backlight is on.
ST7920_API std::string encode_png(const Bitmap& glass, bool lit = true);

}  // namespace st7920
