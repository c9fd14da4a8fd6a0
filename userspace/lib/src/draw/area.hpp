// SPDX-License-Identifier: MIT
// Rectangles that may lie anywhere, and have any size or none.
#pragma once

#include <algorithm>
#include <cstdint>

#include <st7920/bitmap.hpp>
#include <st7920/panel.hpp>
#include <st7920/reading.hpp>

namespace st7920 {

/// So far beyond any panel that it makes no difference, yet a few of it add up within an int.
inline constexpr int far_away = 1 << 28;

/// The same area as far as a panel can tell, but safe to do sums with. Empty if it is not known.
inline Rect tamed(const Rect& area) {
    if (area.x == unknown_dots || area.y == unknown_dots) {
        return {};
    }
    return {std::clamp(area.x, -far_away, far_away), std::clamp(area.y, -far_away, far_away),
            std::clamp(area.width, 0, 2 * far_away), std::clamp(area.height, 0, 2 * far_away)};
}

inline Rect moved_by(const Rect& area, int x, int y) {
    const Rect from = tamed(area);
    const Rect to = tamed({x, y, from.width, from.height});
    return {from.x + to.x, from.y + to.y, to.width, to.height};
}

inline Rect area_of(Size size) {
    return {0, 0, size.width, size.height};
}

inline bool is_empty(const Rect& area) {
    return area.width <= 0 || area.height <= 0;
}

/// All zeros if they have no dot in common.
inline Rect intersection(const Rect& a, const Rect& b) {
    const int x = std::max(a.x, b.x);
    const int y = std::max(a.y, b.y);
    const auto right = std::min(std::int64_t{a.x} + a.width, std::int64_t{b.x} + b.width);
    const auto bottom = std::min(std::int64_t{a.y} + a.height, std::int64_t{b.y} + b.height);
    if (right <= x || bottom <= y) {
        return {};
    }
    return {x, y, static_cast<int>(right - x), static_cast<int>(bottom - y)};
}

/// The smallest rectangle that holds both. An empty one adds nothing.
inline Rect around(const Rect& a, const Rect& b) {
    if (is_empty(a) || is_empty(b)) {
        return is_empty(a) ? b : a;
    }
    const int x = std::min(a.x, b.x);
    const int y = std::min(a.y, b.y);
    return {x, y, std::max(a.x + a.width, b.x + b.width) - x,
            std::max(a.y + a.height, b.y + b.height) - y};
}

/// Turns on the dots that are on in `dots`, whose top left corner goes to (x, y).
inline void overlay(Bitmap& picture, const Bitmap& dots, int x, int y) {
    for (int row = 0; row < dots.height(); ++row) {
        for (int column = 0; column < dots.width(); ++column) {
            if (dots.get(column, row)) {
                picture.set(x + column, y + row);
            }
        }
    }
}

inline Rect inset(const Rect& area, int by) {
    return {area.x + by, area.y + by, area.width - 2 * by, area.height - 2 * by};
}

}  // namespace st7920
