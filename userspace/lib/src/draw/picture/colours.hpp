// SPDX-License-Identifier: MIT
// Between a Picture and its dots: what its greys leave out, and how dots are gathered.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include <st7920/picture.hpp>

namespace st7920 {

struct Colours {
    /// A larger picture is most likely a photograph, and its colours would cost too much memory.
    static constexpr std::int64_t max_pixels = 9'000'000;
    static constexpr std::uint8_t neutral = 128;

    /// None, or the differences of blue and red from the grey, as in JPEG.
    std::vector<Picture> hues;
    /// For a picture on a transparent ground, greys in which white differs from that.
    std::optional<Picture> cut_out;

    /// With each plane replaced by what `change` makes of it.
    template <typename Change>
    [[nodiscard]] Colours changed(Change change) const {
        Colours result;
        for (const Picture& plane : hues) {
            result.hues.push_back(change(plane));
        }
        if (cut_out) {
            result.cut_out = change(*cut_out);
        }
        return result;
    }
};

struct ColourPicture {
    Picture grey;
    Colours colours = {};
    /// Its size may be only that of its coordinates, and nobody's choice.
    bool is_drawing = false;

    [[nodiscard]] ColourPicture upright(int orientation) const {
        const auto turn = [orientation](const Picture& plane) {
            return plane.upright(orientation);
        };
        return {turn(grey), colours.changed(turn), is_drawing};
    }
};

/// The dots for which `is_on(x, y)` is true, asked row by row.
template <typename Test>
Bitmap dots_where(Size size, Test is_on) {
    std::vector<std::uint8_t> rows(Bitmap(size.width, size.height).bytes().size());
    for (int y = 0, at = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++at) {
            unsigned byte = 0;
            for (const int end = std::min(x + 8, size.width); x < end; ++x) {
                byte = byte << 1 | (is_on(x, y) ? 1 : 0);
            }
            rows[at] = byte << (-x & 7);
        }
    }
    return {size.width, size.height, rows};
}

}  // namespace st7920
