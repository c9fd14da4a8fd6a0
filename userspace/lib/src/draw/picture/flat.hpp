// SPDX-License-Identifier: MIT
// Flat pictures, through the conversion that the kernel module has for its frames.
#pragma once

#include <span>
#include <vector>

#include <st7920/bitmap.hpp>

#include "draw/picture/colours.hpp"

namespace st7920 {

/// The dots for the frames of one picture, which have their final size and were `shrunk` by that
/// factor to reach it. `noise` is what they had before. Dark is on, from halfway between their
/// darkest and their lightest.
std::vector<Bitmap> flat_to_dots(std::span<const ColourPicture> frames, int shrunk, int noise);

}  // namespace st7920
