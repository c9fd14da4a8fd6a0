// SPDX-License-Identifier: MIT
// Files, and the frames of draw_frame(), by the rules that the kernel module has for its frames.
#pragma once

#include <functional>
#include <span>

#include <st7920/bitmap.hpp>

#include "draw/picture/colours.hpp"

namespace st7920 {

/// How much of the picture those rules would dither, going by every `stride`th pixel.
double shaded_share(const Picture& picture, int stride = 1);

/// Makes the dots for each frame of one picture, in their order.
using FrameToDots = std::function<Bitmap(const ColourPicture&)>;

/// For a picture with frames like these, whose dots are to be `times` as large. They were `shrunk`
/// by that factor, and had that `noise` before. Dark is on, and no part of a drawing is dithered.
FrameToDots flat_to_dots(std::span<const ColourPicture> frames, int times, int shrunk, int noise,
                         bool is_drawing);

}  // namespace st7920
