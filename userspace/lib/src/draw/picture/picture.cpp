// SPDX-License-Identifier: MIT
#include <st7920/picture.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "base/memory.hpp"

namespace st7920 {
namespace {

/// Calls visit(source, weight) for each of `from` pixels in a line that lies under pixel `target`
/// of `to`. The weights add up to `from`.
template <typename Visit>
void for_each_overlap(std::int64_t target, std::int64_t from, std::int64_t to, Visit visit) {
    const std::int64_t begin = target * from;
    const std::int64_t end = begin + from;
    for (std::int64_t source = begin / to; source * to < end; ++source) {
        visit(static_cast<int>(source),
              std::min(end, (source + 1) * to) - std::max(begin, source * to));
    }
}

}  // namespace

void Picture::check_size(std::int64_t width, std::int64_t height) {
    if (width < 1 || height < 1) {
        throw_error(fmt::format("a picture of {}x{} pixels is empty", width, height));
    }
    if (width > max_side || height > max_side || width * height > max_pixels) {
        throw_error(fmt::format("a picture of {}x{} pixels is beyond the limit of {} megapixels "
                                "and {} pixels a side",
                                width, height, max_pixels / 1'000'000, max_side),
                    "scale it down first");
    }
}

Picture::Picture(std::int64_t width, std::int64_t height)
    : width_(static_cast<int>(width)), height_(static_cast<int>(height)) {
    check_size(width, height);
    check_memory(width * height);
    pixels_.assign(width * height, paper);
}

Picture Picture::resampled(const Rect& area, int width, int height) const {
    if (area.x < 0 || area.y < 0 || area.width < 1 || area.height < 1 ||
        area.width > width_ - area.x || area.height > height_ - area.y) {
        throw_usage_error("the area to resample does not lie within the picture");
    }
    Picture result(width, height);
    if (width == area.width && height == area.height) {
        for (int y = 0; y < height; ++y) {
            std::copy_n(&row(area.y + y)[area.x], width, result.row(y).begin());
        }
        return result;
    }
    const std::int64_t total_weight = std::int64_t{area.width} * area.height;
    std::vector<std::uint32_t> columns(area.width);
    for (int y = 0; y < height; ++y) {
        std::fill(columns.begin(), columns.end(), 0);
        for_each_overlap(y, area.height, height, [&](int source, std::uint32_t weight) {
            const std::uint8_t* pixel = &row(area.y + source)[area.x];
            for (std::uint32_t& sum : columns) {
                sum += *pixel++ * weight;
            }
        });
        for (int x = 0; x < width; ++x) {
            std::int64_t sum = 0;
            for_each_overlap(x, area.width, width, [&](int source, std::int64_t weight) {
                sum += columns[source] * weight;
            });
            result.row(y)[x] = (sum + total_weight / 2) / total_weight;
        }
    }
    return result;
}

Picture Picture::upright(int orientation) const {
    const bool transposed = orientation >= 5 && orientation <= 8;
    const bool from_right =
        orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    const bool from_bottom =
        orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Picture result(transposed ? height_ : width_, transposed ? width_ : height_);
    for (int y = 0; y < height_; ++y) {
        const std::uint8_t* source = row(from_bottom ? height_ - 1 - y : y).data();
        for (int x = 0; x < width_; ++x) {
            result.pixels_[transposed ? x * height_ + y : y * width_ + x] =
                source[from_right ? width_ - 1 - x : x];
        }
    }
    return result;
}

}  // namespace st7920
