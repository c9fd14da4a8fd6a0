// SPDX-License-Identifier: MIT
#include "draw/picture/levels.hpp"

#include <algorithm>
#include <numeric>

namespace st7920 {
namespace {

/// A picture with fewer greys between its darkest and lightest is flat, and the rest is noise.
constexpr int least_range = 10;

std::int64_t pixels_between(const Histogram& histogram, int first, int last) {
    first = std::clamp(first, 0, 256);
    return std::accumulate(histogram.begin() + first,
                           histogram.begin() + std::clamp(last + 1, first, 256), std::int64_t{0});
}

/// The darkest grey, but for so many pixels.
int darkest(const Histogram& histogram, std::int64_t outliers) {
    int grey = 0;
    for (; grey < 255 && (outliers -= histogram[grey]) >= 0; ++grey) {
    }
    return grey;
}

/// One shade with its noise, at the dark end.
struct Shade {
    int lightest = 0;
    std::int64_t pixels = 0;
};

Shade darkest_shade(const Histogram& histogram, int from, int range) {
    const auto near = [&](int grey) {
        return pixels_between(histogram, grey - range / 64, grey + range / 64);
    };
    int peak = from;
    for (int grey = from; grey <= from + range / 4; ++grey) {
        peak = near(grey) > near(peak) ? grey : peak;
    }
    for (int grey = peak; grey <= from + range * 2 / 5; ++grey) {
        if (near(grey + 1) <= near(peak) / 30) {
            // Back to a grey that is there, so that pure black stays the black point.
            for (; grey > from && histogram[grey] == 0; --grey) {
            }
            return {grey, pixels_between(histogram, 0, grey)};
        }
    }
    return {};
}

}  // namespace

void count_greys(Histogram& histogram, const Picture& picture) {
    for (int y = 0; y < picture.height(); ++y) {
        for (const std::uint8_t grey : picture.row(y)) {
            ++histogram[grey];
        }
    }
}

void Levels::apply(Picture& picture) const {
    std::array<std::uint8_t, 256> table{};
    for (int grey = 0; grey < 256; ++grey) {
        table[grey] = grey < middle  ? 128 * std::max(grey - black, 0) / (middle - black)
                      : grey < white ? 128 + 127 * (grey - middle) / (white - middle)
                                     : 255;
    }
    for (int y = 0; y < picture.height(); ++y) {
        for (std::uint8_t& grey : picture.row(y)) {
            grey = table[grey];
        }
    }
}

Levels stretched_levels(const Histogram& histogram) {
    // The light end is the dark end of the negative.
    Histogram negative = histogram;
    std::ranges::reverse(negative);
    const std::int64_t all = pixels_between(histogram, 0, 255);
    const auto range_without = [&](std::int64_t outliers) {
        return 255 - darkest(negative, outliers) - darkest(histogram, outliers);
    };
    const std::int64_t outliers = range_without(all / 1000) >= least_range ? all / 1000 : 0;
    const int range = range_without(outliers);
    if (range < least_range) {
        return {};
    }
    const Shade dark = darkest_shade(histogram, darkest(histogram, outliers), range);
    const Shade light = darkest_shade(negative, darkest(negative, outliers), range);

    // A shade counts if it is the ground, or most of what is drawn on one.
    const std::int64_t commonest = std::max(dark.pixels, light.pixels);
    const std::int64_t ground = commonest >= all * 3 / 10 ? commonest : 0;
    const auto end_of = [&](const Histogram& greys, const Shade& shade) {
        const bool counts = ground != 0 && shade.pixels >= std::min(ground, (all - ground + 1) / 2);
        return counts ? shade.lightest : darkest(greys, (all - ground) / 100);
    };
    const int black = end_of(histogram, dark);
    const int white = 255 - end_of(negative, light);
    return white - black >= 2 ? Levels{black, (black + white + 1) / 2, white} : Levels{};
}

bool is_line_art(const Histogram& histogram, const Levels& levels) {
    const int margin = (levels.white - levels.black) / 8;
    const std::int64_t dark = pixels_between(histogram, 0, levels.black + margin);
    const std::int64_t light = pixels_between(histogram, levels.white - margin, 255);
    // Smoothed edges are grey, but there are no more of them than of the ink.
    return pixels_between(histogram, 0, 255) - dark - light <= std::min(dark, light) * 2 / 3;
}

int dividing_grey(const Picture& picture) {
    Histogram histogram{};
    count_greys(histogram, picture);
    const auto mean = [&](int first, int last) {
        std::int64_t sum = 0;
        for (int grey = first; grey <= last; ++grey) {
            sum += grey * histogram[grey];
        }
        return static_cast<int>(sum / pixels_between(histogram, first, last));
    };
    const int first = darkest(histogram, 0);
    const int last = darkest(histogram, pixels_between(histogram, 0, 255) - 1);
    if (last - first < least_range) {
        return Levels{}.middle;
    }
    int divide = (first + last + 1) / 2;
    for (int round = 0; round < 8; ++round) {
        divide = (mean(first, divide - 1) + mean(divide, last) + 1) / 2;
    }
    return divide;
}

}  // namespace st7920
