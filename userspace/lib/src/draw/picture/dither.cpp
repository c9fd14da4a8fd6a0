// SPDX-License-Identifier: MIT
#include <algorithm>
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
    Bitmap dots(picture.width(), picture.height());
    // In sixteenths of a level, with a spare entry at each end: pixel x has entry x + 1.
    std::vector<int> this_row(picture.width() + 2);
    std::vector<int> next_row(this_row.size());
    for (int y = 0; y < picture.height(); ++y) {
        const auto row = picture.row(y);
        for (int x = 0; x < picture.width(); ++x) {
            const int level = row[x] + this_row[x + 1] / 16;
            const bool dark = level < mid_grey;
            const int error = dark ? level : level - Picture::paper;
            dots.set(x, y, dark);
            this_row[x + 2] += 7 * error;
            next_row[x] += 3 * error;
            next_row[x + 1] += 5 * error;
            next_row[x + 2] += error;
        }
        this_row.swap(next_row);
        std::fill(next_row.begin(), next_row.end(), 0);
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
