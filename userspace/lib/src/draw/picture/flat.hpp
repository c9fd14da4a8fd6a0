// SPDX-License-Identifier: MIT
// Pictures from files, by the rules that the kernel module has for its frames.
#pragma once

#include <span>
#include <vector>

#include <st7920/bitmap.hpp>

#include "draw/picture/colours.hpp"

namespace st7920 {

/// How much of the picture those rules would dither, going by every `stride`th pixel.
double shaded_share(const Picture& picture, int stride = 1);

/// The dots for the frames of one picture, which have their final size and were `shrunk` by that
/// factor to reach it. `noise` is what they had before. Dark is on. Parts that
/// are shaded get a dither if it `may_dither`, and is neither an icon nor noisy.
std::vector<Bitmap> flat_to_dots(std::span<const ColourPicture> frames, int shrunk, int noise,
                                 bool may_dither);

}  // namespace st7920
