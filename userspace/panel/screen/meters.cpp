// SPDX-License-Identifier: MIT
#include "screen/meters.hpp"

#include <algorithm>

namespace st7920::panel {
namespace {

// Above a graph that finds its own range, so that a steady reading does not look like the limit.
constexpr double headroom = 1.25;

/// Only the very ends of the range give none or all of the dots.
int dots_for(double number, double min, double max, int length) {
    const double share = max > min ? (number - min) / (max - min) : 0;
    return !(share > 0) || length < 2 ? 0
           : share >= 1               ? length
                        : std::clamp(static_cast<int>(std::lround(share * length)), 1, length - 1);
}

void draw_dotted(Bitmap& dots, int x, int y, int width) {
    for (int along = 0; along < width; along += 2) {
        dots.set(x + along, y);
    }
}

}  // namespace

void draw_level(Bitmap& dots, const Rect& box, const Reading& reading) {
    const auto [x, y, width, height] = box;
    dots.fill({x, y + 1, width, height - 2}, true);
    dots.fill({x + 1, y + 1, width - 2, height - 2}, false);
    for (const int edge : {y, y + height - 1}) {
        std::isfinite(reading.number) ? dots.fill({x + 1, edge, width - 2, 1}, true)
                                      : draw_dotted(dots, x + 1, edge, width - 2);
    }
    const int full = dots_for(reading.level, reading.shape.min.value_or(0),
                              reading.shape.max.value_or(100), width - 4);
    dots.fill({x + 2, y + 2, full, height - 4}, true);
}

void draw_history(Bitmap& dots, const Rect& box, const Reading& reading) {
    const int count = std::min(box.width, static_cast<int>(reading.history.size()));
    const auto first = reading.history.end() - count;
    double least = 0;
    double greatest = 0;
    std::for_each(first, reading.history.end(), [&](double number) {
        least = std::fmin(least, number);
        greatest = std::fmax(greatest, number);
    });
    const double min = reading.shape.min.value_or(least * headroom);
    const double max = reading.shape.max.value_or(min + (greatest - min) * headroom);
    const int floor = box.y + box.height - 1;
    draw_dotted(dots, box.x, floor, box.width);
    for (int index = 0; index < count; ++index) {
        if (std::isfinite(first[index])) {
            const int height = dots_for(first[index], min, max, box.height - 1);
            dots.fill({box.x + box.width - count + index, floor - height, 1, height + 1}, true);
        }
    }
}

}  // namespace st7920::panel
