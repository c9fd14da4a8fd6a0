// SPDX-License-Identifier: MIT
// What a picture's greys say about how to show it.
#pragma once

#include <array>
#include <cstdint>

#include <st7920/picture.hpp>

namespace st7920 {

/// How many pixels have each grey.
using Histogram = std::array<std::int64_t, 256>;

struct Census {
    void add(const Picture& picture);

    Histogram all{};
    /// Those in the middle of a patch of one grey.
    Histogram flat{};
    /// How many are the opposite of those to their left, to their right and above.
    std::int64_t specks = 0;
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

/// A threshold that keeps thin lines and gaps, if they stand out from their ground by `faintest`.
Bitmap trace_line_art(const Picture& picture, int faintest);

}  // namespace st7920
