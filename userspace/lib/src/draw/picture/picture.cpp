// SPDX-License-Identifier: MIT
#include <st7920/picture.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <st7920/error.hpp>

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

/// `length` scaled by `to / from`, and at least 1.
int scale_length(std::int64_t length, std::int64_t to, std::int64_t from) {
    return static_cast<int>(std::max<std::int64_t>((2 * length * to + from) / (2 * from), 1));
}

/// The largest rectangle of the proportions of `shape` that fits in the middle of `frame`.
Rect inscribe(const Rect& shape, const Rect& frame) {
    const int width = std::min(frame.width, scale_length(shape.width, frame.height, shape.height));
    const int height = std::min(frame.height, scale_length(shape.height, frame.width, shape.width));
    return {(frame.width - width) / 2, (frame.height - height) / 2, width, height};
}

/// The part of the panel that lies under the picture when its corner is at (x, y).
Rect covered_area(const Picture& picture, const Rect& panel, std::int64_t x, std::int64_t y) {
    const std::int64_t left = std::max<std::int64_t>(x, 0);
    const std::int64_t top = std::max<std::int64_t>(y, 0);
    const std::int64_t right = std::min<std::int64_t>(x + picture.width(), panel.width);
    const std::int64_t bottom = std::min<std::int64_t>(y + picture.height(), panel.height);
    if (left >= right || top >= bottom) {
        throw_usage_error(
            fmt::format("a {}x{} picture at {},{} misses the {}x{} panel", picture.width(),
                        picture.height(), x, y, panel.width, panel.height),
            "choose another offset");
    }
    return {static_cast<int>(left), static_cast<int>(top), static_cast<int>(right - left),
            static_cast<int>(bottom - top)};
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

Patch render_picture(const Picture& picture, int width, int height, const PictureOptions& options) {
    Picture::check_size(width, height);
    const Rect panel{0, 0, width, height};
    Rect source = picture.bounds();
    Rect target = panel;
    switch (options.scaling) {
        case Scaling::fit:
            target = inscribe(source, panel);
            break;
        case Scaling::fill:
            source = inscribe(panel, source);
            break;
        case Scaling::none:
            target = covered_area(picture, panel, options.x, options.y);
            source = {target.x - options.x, target.y - options.y, target.width, target.height};
            break;
    }

    Bitmap dots = dither(picture.resampled(source, target.width, target.height), options.dither);
    if (options.invert) {
        dots.invert(dots.bounds());
    }
    if (options.scaling == Scaling::none || target == panel) {
        return {dots, target.x, target.y};
    }
    return {dots.cropped({-target.x, -target.y, width, height})};
}

}  // namespace st7920
