// SPDX-License-Identifier: MIT
#include <st7920/pattern.hpp>

#include <algorithm>

#include "draw/picture/colours.hpp"

namespace st7920 {
namespace {

bool in_size_pattern(int x, int y, int width, int height) {
    constexpr int tick_spacing = 16;
    constexpr int tick_length = 4;
    const int from_side = std::min(x, width - 1 - x);
    const int from_top_or_bottom = std::min(y, height - 1 - y);
    const bool frame = from_side == 0 || from_top_or_bottom == 0;
    const bool tick = (x % tick_spacing == 0 && from_top_or_bottom < tick_length) ||
                      (y % tick_spacing == 0 && from_side < tick_length);
    const bool cross = width >= height ? from_side * height / width == from_top_or_bottom
                                       : from_top_or_bottom * width / height == from_side;
    const bool corner_block = x < 8 && y < 8;
    return frame || tick || cross || corner_block;
}

bool in_pattern(Pattern pattern, int x, int y, int width, int height) {
    switch (pattern) {
        case Pattern::size:
            return in_size_pattern(x, y, width, height);
        case Pattern::fold:
            return x * height < (y + 1) * width;
        case Pattern::timing:
            // A period of 7 shares no factor with the 8 dots of a byte or the 16 of a word.
            return (x + y) % 7 < 3;
        case Pattern::checker:
            return (x + y) % 2 == 0;
        case Pattern::solid:
            break;
    }
    return true;
}

}  // namespace

Bitmap make_pattern(Pattern pattern, int width, int height) {
    return dots_where({width, height},
                      [=](int x, int y) { return in_pattern(pattern, x, y, width, height); });
}

}  // namespace st7920
