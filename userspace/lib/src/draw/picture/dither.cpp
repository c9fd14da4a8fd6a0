// SPDX-License-Identifier: MIT
#include <vector>

#include <st7920/picture.hpp>

#include "draw/picture/colours.hpp"

namespace st7920 {
namespace {

constexpr int mid_grey = 128;

/// The 8x8 Bayer matrix, spread over 2 to 254.
int bayer_threshold(int x, int y) {
    int rank = 0;
    for (int bit = 0; bit < 3; ++bit) {
        rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
    }
    return 4 * rank + 2;
}

Bitmap diffuse_errors(const Picture& picture) {
    const int width = picture.width();
    Bitmap dots(width, picture.height());
    // Errors are in sixteenths of a level. Entry x + 1 is what pixel x gets from the row above.
    std::vector<int> from_above(width + 1);
    for (int y = 0; y < picture.height(); ++y) {
        const auto row = picture.row(y);
        int left = 0;
        int far_left = 0;
        for (int x = 0; x < width; ++x) {
            const int level = row[x] + (from_above[x + 1] + 7 * left) / 16;
            const bool dark = level < mid_grey;
            const int error = dark ? level : level - Picture::paper;
            if (dark) {
                dots.set(x, y);
            }
            from_above[x] = far_left + 5 * left + 3 * error;
            far_left = left;
            left = error;
        }
        from_above[width] = far_left + 5 * left;
    }
    return dots;
}

}  // namespace

Bitmap dither(const Picture& picture, Dither method) {
    if (method != Dither::threshold && method != Dither::ordered) {
        return diffuse_errors(picture);
    }
    return dots_where({picture.width(), picture.height()}, [&](int x, int y) {
        return picture.row(y)[x] < (method == Dither::ordered ? bayer_threshold(x, y) : mid_grey);
    });
}

}  // namespace st7920
