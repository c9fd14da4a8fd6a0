// SPDX-License-Identifier: MIT
#include "draw/picture/renderer.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "draw/surface.hpp"

namespace st7920 {
namespace {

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

PictureSettings::PictureSettings() : values_(std::make_unique<Values>()) {}
PictureSettings::PictureSettings(PictureSettings&&) noexcept = default;
PictureSettings& PictureSettings::operator=(PictureSettings&&) noexcept = default;
PictureSettings::~PictureSettings() = default;

PictureSettings& PictureSettings::set_box(const Rect& box) {
    values_->box = box;
    return *this;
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

Patch render_picture(const Picture& picture, int width, int height, const PictureOptions& options,
                     const PictureSettings& settings) {
    const std::optional<Rect>& box = settings.values().box;
    if (!box) {
        return render_picture(picture, width, height, options);
    }
    check_box(*box, {width, height});
    const Patch inside = render_picture(picture, box->width, box->height, options);
    return {inside.dots.cropped({-inside.x, -inside.y, box->width, box->height}), box->x, box->y};
}

}  // namespace st7920
