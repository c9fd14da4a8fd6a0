// SPDX-License-Identifier: MIT
#include "draw/picture/levels.hpp"

#include <algorithm>
#include <numeric>

namespace st7920 {
namespace {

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

void Census::add(const Picture& picture) {
    const int last = picture.width() - 1;
    for (int y = 0; y < picture.height(); ++y) {
        const std::uint8_t* const row = picture.row(y).data();
        const std::uint8_t* const above = picture.row(std::max(y - 1, 0)).data();
        const std::uint8_t* const below = picture.row(std::min(y + 1, picture.height() - 1)).data();
        for (int x = 0; x <= last; ++x) {
            const std::uint8_t grey = row[x];
            ++all[grey];
            const std::uint8_t left = row[std::max(x - 1, 0)];
            const std::uint8_t right = row[std::min(x + 1, last)];
            const auto [least, most] = std::minmax({left, right, above[x], below[x]});
            if (least == grey && most == grey) {
                ++flat[grey];
            } else if (grey < least || grey > most) {
                ++ripples[std::max(grey - least, most - grey)];
            }
            specks += (grey ^ left) & (grey ^ right) & (grey ^ above[x]) & 0x80 ? 1 : 0;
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

bool is_line_art(const Census& census, const Levels& levels) {
    const int margin = (levels.white - levels.black) / 8;
    const int first_grey = levels.black + margin + 1;
    const int last_grey = levels.white - margin - 1;
    const std::int64_t ink = std::min(pixels_between(census.all, 0, first_grey - 1),
                                      pixels_between(census.all, last_grey + 1, 255));
    // Smoothed edges are grey too, but there are fewer of them than of the ink, and none is flat.
    return pixels_between(census.all, first_grey, last_grey) <= ink * 2 / 3 &&
           pixels_between(census.flat, first_grey, last_grey) <= ink / 100;
}

bool is_dithered(const Census& census) {
    return census.specks > pixels_between(census.all, 0, 255) / 8;
}

std::pair<int, int> extremes_of(const Picture& picture) {
    const auto [darkest, lightest] =
        std::minmax_element(picture.row(0).data(), &picture.row(picture.height() - 1).back() + 1);
    return {*darkest, *lightest};
}

int noise_of(const Census& census) {
    constexpr int loudest = 48;
    const std::int64_t count = pixels_between(census.ripples, 0, loudest);
    if (count <= pixels_between(census.all, 0, 255) / 50) {
        return 0;
    }
    // The fine details of a small picture count too, but are not the most of them.
    return std::min(darkest(census.ripples, count - count / 100 - 1),
                    3 * darkest(census.ripples, count / 2));
}

}  // namespace st7920
