// SPDX-License-Identifier: MIT
// A QR code or pixel art is usually saved enlarged. Shrunk by a fraction, its squares would come
// out uneven, and the code would not scan.
#pragma once

#include <optional>

#include <st7920/panel.hpp>
#include <st7920/picture.hpp>

#include "draw/picture/levels.hpp"

namespace st7920 {

/// If the picture is a grid of squares that fits in `room`, that grid at a whole number of dots a
/// square. Unless the picture `is_sharp`, only a grid as busy as a QR code counts.
std::optional<Bitmap> redraw_blocks(const Picture& picture, const Levels& levels, bool is_sharp,
                                    Size room);

}  // namespace st7920
