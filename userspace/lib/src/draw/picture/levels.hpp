// SPDX-License-Identifier: MIT
// What a picture's greys say about how to show it.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include <st7920/picture.hpp>

namespace st7920 {

/// A picture with fewer greys between its darkest and lightest is plain, and the rest is noise.
constexpr int least_range = 10;

/// How many pixels have each grey.
using Histogram = std::array<std::int64_t, 256>;

struct Census {
    void add(const Picture& picture);

    Histogram all{};
    /// Those in the middle of a patch of one grey.
    Histogram flat{};
    /// How many are the opposite of those to their left, to their right and above.
    std::int64_t specks = 0;
    /// Those that are above all four neighbours, or below, by how far they stand out.
    Histogram ripples{};
};

/// The greys that become black, mid-grey and white. Those between are spread evenly.
struct Levels {
    int black = 0;
    int middle = 128;
    int white = 255;

    void apply(Picture& picture) const;
};

/// The picture's own darkest and lightest, or the inner edge of a plain ground at either end.
Levels stretched_levels(const Histogram& histogram);

/// Whether it is all but black and white at those levels.
bool is_line_art(const Census& census, const Levels& levels);

/// Whether its black and white stand for greys, which shrinking brings back.
bool is_dithered(const Census& census);

/// The darkest grey and the lightest.
std::pair<int, int> extremes_of(const Picture& picture);

/// How far a scan's grain or a JPEG's ripples stand out, or 0 if it has hardly any.
int noise_of(const Census& census);

}  // namespace st7920
