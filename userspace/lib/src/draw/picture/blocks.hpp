// SPDX-License-Identifier: MIT
// A QR code or pixel art is usually saved enlarged. Shrunk by a fraction, its squares would come
// out uneven, and the code would not scan.
#pragma once

#include <optional>

#include <st7920/panel.hpp>
#include <st7920/picture.hpp>

#include "draw/picture/colours.hpp"
#include "draw/picture/levels.hpp"

namespace st7920 {

/// If the picture is a grid of squares that fits in `room`, that grid at a whole number of dots a
/// square. The grid must reproduce the picture: exactly, unless it is as busy as a QR code.
std::optional<Bitmap> redraw_blocks(const Picture& picture, const Colours& colours,
                                    const Levels& levels, Size room);

}  // namespace st7920
