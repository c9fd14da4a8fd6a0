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

struct FlatPlan {
    int shrunk;       ///< by how much the frames were, to reach their size
    int noise;        ///< that they had before
    int times;        ///< dots a pixel
    bool is_drawing;  ///< no part of it is to be dithered
};

/// The dots for the frames of one picture. Dark is on.
std::vector<Bitmap> flat_to_dots(std::span<const ColourPicture> frames, const FlatPlan& plan);

}  // namespace st7920
