// SPDX-License-Identifier: MIT
#include <algorithm>
#include <vector>

#include <st7920/picture.hpp>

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

template <typename Threshold>
Bitmap compare_with(const Picture& picture, Threshold threshold) {
    Bitmap dots(picture.width(), picture.height());
    for (int y = 0; y < picture.height(); ++y) {
        const auto row = picture.row(y);
        for (int x = 0; x < picture.width(); ++x) {
            dots.set(x, y, row[x] < threshold(x, y));
        }
    }
    return dots;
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
    switch (method) {
        case Dither::threshold:
            return compare_with(picture, [](int, int) { return mid_grey; });
        case Dither::ordered:
            return compare_with(picture, bayer_threshold);
        case Dither::floyd_steinberg:
        case Dither::automatic:
            break;
    }
    return diffuse_errors(picture);
}

}  // namespace st7920
