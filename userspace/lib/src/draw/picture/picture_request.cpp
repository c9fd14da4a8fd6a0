// SPDX-License-Identifier: MIT
#include "draw/picture/picture_request.hpp"

#include <utility>

#include <fmt/core.h>

#include "base/check_index.hpp"
#include "draw/area.hpp"

namespace st7920 {
namespace {

/// A picture is made at the size of its box, though only a part of that may be on the panel.
constexpr int max_box_side = 1024;

}  // namespace

void ArrayHints::ignore(const std::string& what, const WarningHandler& warn) const {
    if (name || size || order) {
        const char* const hint = name   ? "an array's name"
                                 : size ? "an array's size"
                                        : "a bit order";
        tell(warn, {Warning::Kind::ignored_option,
                    fmt::format("{} is no C array, so {} has no effect", what, hint)});
    }
}

PictureSettings::PictureSettings() : values_(std::make_unique<Values>()) {}
PictureSettings::PictureSettings(PictureSettings&&) noexcept = default;
PictureSettings& PictureSettings::operator=(PictureSettings&&) noexcept = default;
PictureSettings::~PictureSettings() = default;

PictureSettings::PictureSettings(const PictureSettings& other)
    : values_(std::make_unique<Values>(other.values())) {}

PictureSettings& PictureSettings::operator=(const PictureSettings& other) {
    return *this = PictureSettings(other);
}

PictureSettings& PictureSettings::set_box(const Rect& box) {
    values_->box = box;
    return *this;
}

PictureSettings& PictureSettings::set_position(int x, int y) {
    values_->position = {x, y};
    return *this;
}

PictureSettings& PictureSettings::set_ink(Ink ink) {
    values_->ink = ink;
    return *this;
}

PictureSettings& PictureSettings::set_loops(int loops) {
    values_->loops = loops;
    return *this;
}

PictureSettings& PictureSettings::set_scaling(Scaling scaling) {
    values_->scaling = scaling;
    return *this;
}

PictureSettings& PictureSettings::set_dither(Dither method) {
    values_->dither = method;
    return *this;
}

PictureSettings& PictureSettings::set_invert(bool on) {
    values_->invert = on;
    return *this;
}

PictureSettings& PictureSettings::set_stretch(bool on) {
    values_->stretch = on;
    return *this;
}

PictureSettings& PictureSettings::set_threshold(int grey) {
    if (grey < 1 || grey > 255) {
        throw_usage_error(fmt::format("there is no threshold {}", as_given(grey)), "use 1 to 255");
    }
    values_->threshold = grey;
    return *this;
}

PictureSettings& PictureSettings::set_array(const std::string& name) {
    values_->array.name = name;
    return *this;
}

PictureSettings& PictureSettings::set_array_size(Size size) {
    if (std::min(size.width, size.height) < 1 ||
        std::max(size.width, size.height) > Picture::max_side) {
        throw_usage_error(
            fmt::format("an array cannot be {}x{}", as_given(size.width), as_given(size.height)),
            fmt::format("use 1 to {} a side", Picture::max_side));
    }
    values_->array.size = size;
    return *this;
}

PictureSettings& PictureSettings::set_bit_order(BitOrder order) {
    values_->array.order = order;
    return *this;
}

PictureSettings& PictureSettings::on_warning(WarningHandler handler) {
    values_->warn = std::move(handler);
    return *this;
}

PictureSettings unstretched() {
    return std::move(PictureSettings().set_stretch(false));
}

PictureSettings::Values with_options(PictureSettings::Values settings,
                                     const PictureOptions& options) {
    settings.scaling = options.scaling;
    settings.dither = options.dither;
    settings.invert = options.invert;
    settings.corner = {options.x, options.y};
    return settings;
}

PictureRequest complete_picture(Size panel, PictureSettings::Values settings) {
    Picture::check_size(panel.width, panel.height);
    const Point position = settings.position.value_or(Point{});
    const bool is_unscaled = settings.position && !settings.box;
    if (is_unscaled && settings.scaling.value_or(Scaling::none) != Scaling::none) {
        throw_usage_error("a picture at a position has nothing to scale to", "give it a box");
    }
    const Rect area =
        settings.box ? moved_by(*settings.box, position.x, position.y) : area_of(panel);
    if (area.width > std::max(panel.width, max_box_side) ||
        area.height > std::max(panel.height, max_box_side)) {
        throw_usage_error(fmt::format("a picture's box cannot be {}x{}", area.width, area.height),
                          fmt::format("use up to {} dots a side", max_box_side));
    }

    const Point corner = is_unscaled ? position : settings.corner;
    const bool is_dithered = settings.scaling && !settings.threshold;
    const PictureOptions options = {
        .scaling = settings.scaling.value_or(is_unscaled ? Scaling::none : Scaling::automatic),
        .x = corner.x,
        .y = corner.y,
        .dither =
            settings.dither.value_or(is_dithered ? Dither::floyd_steinberg : Dither::automatic),
        .invert = settings.invert};
    return {area, options, std::move(settings)};
}

}  // namespace st7920
