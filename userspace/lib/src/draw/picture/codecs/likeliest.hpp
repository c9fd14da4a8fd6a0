// SPDX-License-Identifier: MIT
// Tells a picture from the same bits in a wrong order, which tears it up.
#pragma once

#include <cstddef>
#include <span>

#include <st7920/bitmap.hpp>

namespace st7920 {

struct Likeliest {
    std::size_t index;
    /// Small icons, and letters that each fill a byte, often look as orderly either way.
    bool is_clear;
};

/// Of two or more.
Likeliest find_likeliest(std::span<const Bitmap> candidates);

}  // namespace st7920
