// SPDX-License-Identifier: MIT
#include "draw/picture/codecs/likeliest.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>
#include <vector>

namespace st7920 {
namespace {

/// The four that come before a dot, as bits.
unsigned neighbours(const Bitmap& dots, int x, int y) {
    return (dots.get(x - 1, y) ? 1 : 0) | (dots.get(x - 1, y - 1) ? 2 : 0) |
           (dots.get(x, y - 1) ? 4 : 0) | (dots.get(x + 1, y - 1) ? 8 : 0);
}

/// How many bits it would take to code each dot, given its neighbours.
double surprise(const Bitmap& dots) {
    std::array<std::array<double, 2>, 16> seen{};
    double bits = 0;
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; x < dots.width(); ++x) {
            auto& counts = seen[neighbours(dots, x, y)];
            double& same = counts[dots.get(x, y) ? 1 : 0];
            bits -= std::log2((same + 0.4) / (counts[0] + counts[1] + 0.8));
            ++same;
        }
    }
    return bits;
}

/// How many neighbours of the dots that are on are off.
double outline(const Bitmap& dots) {
    double length = 0;
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; x < dots.width(); ++x) {
            length += dots.get(x, y) ? 4 - std::popcount(neighbours(dots, x, y)) : 0;
        }
    }
    return length;
}

/// How much neighbouring squares of 4x4 differ. This one sees through dithering.
double patchiness(const Bitmap& dots) {
    constexpr int side = 4;
    const auto ink = [&](int left, int top) {
        int sum = 0;
        for (int at = 0; at < side * side; ++at) {
            sum += dots.get(left + at % side, top + at / side) ? 1 : 0;
        }
        return sum;
    };
    double sum = 0;
    for (int y = 0; y + 2 * side <= dots.height(); y += side) {
        for (int x = 0; x + 2 * side <= dots.width(); x += side) {
            sum += std::pow(ink(x, y) - ink(x + side, y), 2) +
                   std::pow(ink(x, y) - ink(x, y + side), 2);
        }
    }
    return sum;
}

/// It is clear if it measures less than `share` of the next.
Likeliest least_by(std::span<const Bitmap> candidates, double (*measure)(const Bitmap&),
                   double share) {
    std::vector<std::pair<double, std::size_t>> ranking;
    ranking.reserve(candidates.size());
    for (const Bitmap& dots : candidates) {
        ranking.emplace_back(measure(dots), ranking.size());
    }
    std::ranges::sort(ranking);
    return {ranking[0].second, ranking[0].first < share * ranking[1].first};
}

}  // namespace

Likeliest find_likeliest(std::span<const Bitmap> candidates) {
    const double area = 1.0 * candidates[0].width() * candidates[0].height();
    if (area >= 48 * 48 && std::ranges::all_of(candidates, [&](const Bitmap& dots) {
            return outline(dots) > area / 2;
        })) {
        return least_by(candidates, patchiness, 0.85);
    }
    const bool is_small = area < 32 * 32;
    const Likeliest plainest = least_by(candidates, surprise, is_small ? 0.8 : 0.93);
    const Likeliest smoothest = least_by(candidates, outline, is_small ? 0.85 : 0.98);
    return {plainest.index,
            plainest.is_clear && smoothest.is_clear && plainest.index == smoothest.index};
}

}  // namespace st7920
