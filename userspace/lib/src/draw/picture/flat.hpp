// SPDX-License-Identifier: MIT
// Files, and the frames of draw_frame(), by the rules that the kernel module has for its frames.
#pragma once

#include <span>
#include <vector>

#include <st7920/bitmap.hpp>

#include "draw/picture/colours.hpp"

namespace st7920 {

/// How much of the picture those rules would dither, going by every `stride`th pixel.
double shaded_share(const Picture& picture, int stride = 1);

/// The dots, `times` as large, for the frames of one picture. They were `shrunk` by that factor,
/// and had that `noise` before. Dark is on, and no part of a drawing is dithered.
std::vector<Bitmap> flat_to_dots(std::span<const ColourPicture> frames, int times, int shrunk,
                                 int noise, bool is_drawing);

}  // namespace st7920
