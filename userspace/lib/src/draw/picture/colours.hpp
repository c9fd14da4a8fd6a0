// SPDX-License-Identifier: MIT
// What the greys of a Picture leave out, and a flat picture needs so that no edge is lost.
#pragma once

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

}  // namespace st7920
