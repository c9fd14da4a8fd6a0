// SPDX-License-Identifier: MIT
// What a picture's greys say about how to show it.
#pragma once

#include <array>
#include <cstdint>

#include <st7920/picture.hpp>

namespace st7920 {

/// How many pixels have each grey.
using Histogram = std::array<std::int64_t, 256>;

void count_greys(Histogram& histogram, const Picture& picture);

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
bool is_line_art(const Histogram& histogram, const Levels& levels);

/// The grey halfway between the mean of what is darker and that of what is lighter. Lines that
/// shrinking has made faint are still darker than it.
int dividing_grey(const Picture& picture);

}  // namespace st7920
