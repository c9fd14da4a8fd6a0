// SPDX-License-Identifier: MIT
#include "draw/picture/renderer.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "draw/area.hpp"
#include "draw/picture/blocks.hpp"

namespace st7920 {
namespace {

/// With less of it shaded, a picture is flat, and only those places are dithered.
constexpr double least_shaded = 0.35;
/// Of all the frames that are kept: 128 of a 128x64 panel's.
constexpr std::int64_t max_kept_pixels = 1 << 20;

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

}  // namespace

Renderer::Renderer(PictureRequest request)
    : area_(request.area), options_(request.options), settings_(std::move(request.settings)) {}

void Renderer::add(const Picture& frame, const Colours& colours, bool is_drawing) {
    const Rect room = {0, 0, area_.width, area_.height};
    covered_ = options_.scaling == Scaling::none
                   ? intersection({options_.x, options_.y, frame.width(), frame.height()}, room)
                   : room;
    ++count_;
    if (is_empty(covered_)) {
        return;
    }
    // A video has no use for it, nor the time.
    if (settings_.stretch || settings_.warn || options_.scaling == Scaling::automatic ||
        is_automatic()) {
        census_.add(frame);
    }
    source_ = frame.bounds();
    target_ = inscribe(source_, room);
    if (options_.scaling == Scaling::fill) {
        source_ = inscribe(room, source_);
        target_ = room;
    } else if (options_.scaling == Scaling::none) {
        target_ = covered_;
        source_ = moved_by(target_, -options_.x, -options_.y);
    }
    has_shrunk_ = target_.width < source_.width || target_.height < source_.height;
    is_size_open_ = options_.scaling == Scaling::automatic && !has_shrunk_;
    is_too_large_ = options_.scaling == Scaling::none &&
                    (frame.width() > room.width || frame.height() > room.height);
    is_drawing_ = is_drawing;
    stride_ = std::max(source_.width / target_.width, 1);

    blocks_.reset();
    if (options_.scaling == Scaling::automatic && has_shrunk_ && frames_.empty()) {
        blocks_ = redraw_blocks(frame, colours, levels(), this->room());
    }
    if ((count_ - 1) % sample_step_ == 0) {
        keep(scaled(frame, colours));
    }
    shaded_ += is_automatic() && has_shrunk_ ? shaded_share(frame, stride_) : 0;
}

ColourPicture Renderer::scaled(const Picture& frame, const Colours& colours) const {
    const auto scale = [this](const Picture& plane) {
        return is_size_open_ ? plane : plane.resampled(source_, target_.width, target_.height);
    };
    return {scale(frame), is_automatic() ? colours.changed(scale) : Colours{}};
}

/// When there are too many, every other one goes.
void Renderer::keep(ColourPicture frame) {
    const std::int64_t pixels = std::int64_t{frame.grey.width()} * frame.grey.height();
    frames_.push_back(std::move(frame));
    if (std::ssize(frames_) > std::max<std::int64_t>(max_kept_pixels / pixels, 2)) {
        for (std::size_t at = 2; at < frames_.size(); at += 2) {
            frames_[at / 2] = std::move(frames_[at]);
        }
        frames_.erase(frames_.begin() + (std::ssize(frames_) + 1) / 2, frames_.end());
        sample_step_ *= 2;
    }
}

bool Renderer::is_automatic() const {
    return options_.dither == Dither::automatic && !settings_.threshold;
}

Levels Renderer::levels() const {
    if (settings_.threshold) {
        return {.middle = *settings_.threshold};
    }
    return settings_.stretch ? stretched_levels(census_.all) : Levels{};
}

/// Shrinking makes shades of fine lines, and a scan has noise, so both sizes must agree.
bool Renderer::is_shaded(const Levels& levels) const {
    double shrunk = 0;
    for (const ColourPicture& frame : frames_) {
        Picture greys = frame.grey;
        levels.apply(greys);
        const bool is_smooth = has_shrunk_ || frame.colours.cut_out;
        shrunk += std::max(shaded_share(greys), is_smooth ? shaded_share(frame.grey) : 0);
    }
    return shrunk >= least_shaded * static_cast<double>(frames_.size()) &&
           (!has_shrunk_ || shaded_ >= least_shaded * count_ / 2 || is_dithered(census_));
}

FrameToDots Renderer::choose_method() const {
    if (blocks_) {
        return [this](const ColourPicture&) { return *blocks_; };
    }
    const Levels chosen = levels();
    const bool is_art = is_line_art(census_, chosen) && !(has_shrunk_ && is_dithered(census_));
    // Black and white comes out as it is either way, but sooner without the rules for colours.
    const bool is_exact = !has_shrunk_ && !frames_.front().colours.cut_out &&
                          std::count(census_.all.begin() + 1, census_.all.end() - 1, 0) == 254;
    if (is_automatic() && !is_exact && (settings_.stretch ? !is_shaded(chosen) : is_art)) {
        const bool is_drawing = is_art || settings_.is_glyph || (has_shrunk_ && shaded_ == 0);
        return flat_to_dots(frames_, multiple(), stride_, noise_of(census_), is_drawing);
    }

    const bool is_cut =
        options_.dither == Dither::automatic && (settings_.threshold || settings_.is_glyph);
    // The levels may take most of a pale cut-out for its ground, which is only what is transparent.
    const auto* const white = &census_.all[chosen.white];
    const bool is_lost =
        std::reduce(white, &census_.all.back()) > std::reduce(&census_.all[0], white);
    return [=, this](const ColourPicture& frame) {
        const bool is_cut_out = frame.colours.cut_out && is_lost && !is_cut;
        Picture greys = is_cut_out ? *frame.colours.cut_out : frame.grey;
        (is_cut_out ? Levels{chosen.black, (chosen.black + 256) / 2} : chosen).apply(greys);
        return dither(enlarged(greys, is_art), is_cut ? Dither::threshold : options_.dither);
    };
}

int Renderer::multiple() const {
    const Picture& frame = frames_.front().grey;
    return is_size_open_ ? std::min(area_.width / frame.width(), area_.height / frame.height()) : 1;
}

Picture Renderer::enlarged(const Picture& frame, bool by_a_whole_multiple) const {
    if (!is_size_open_) {
        return frame;
    }
    const Rect size = by_a_whole_multiple
                          ? Rect{0, 0, multiple() * frame.width(), multiple() * frame.height()}
                          : inscribe(frame.bounds(), area_);
    return frame.resampled(frame.bounds(), size.width, size.height);
}

Patch Renderer::preview() const {
    return place(frames_.empty() ? Bitmap() : choose_method()(frames_.front()));
}

Patch Renderer::patch_of(const ColourPicture& frame) {
    if (!method_) {
        method_ = choose_method();
    }
    Bitmap dots = method_(frame);
    Bitmap negative = dots;
    negative.invert(negative.bounds());
    has_on_ = has_on_ || (options_.invert ? negative : dots).any();
    has_off_ = has_off_ || (options_.invert ? dots : negative).any();
    return place(std::move(dots));
}

std::vector<Patch> Renderer::finish(const std::string& name) {
    if (frames_.empty()) {
        // A box is still emptied.
        return {static_cast<std::size_t>(count_), place({})};
    }
    std::vector<Patch> patches;
    for (const ColourPicture& frame : frames_) {
        patches.push_back(patch_of(frame));
    }
    warn_of_result(name);
    return patches;
}

void Renderer::warn_of_result(const std::string& name) const {
    // A block of pure black or white that is put at a place is meant to be so.
    const bool is_block =
        options_.scaling == Scaling::none && covered_ != Rect{0, 0, area_.width, area_.height} &&
        std::ranges::count(census_.all, 0) == 255 && census_.all.front() + census_.all.back() != 0;
    const bool is_plain = has_on_ != has_off_ && !is_block;
    if (settings_.warn && is_plain) {
        warn_of_plain_result(name, has_on_);
    }
    if (settings_.warn && is_too_large_ && (is_plain || is_drawing_)) {
        settings_.warn({Warning::Kind::too_large, name + " is too large to show unscaled"});
    }
}

void Renderer::warn_of_plain_result(const std::string& name, bool is_on) const {
    Notice notice = {is_on ? Warning::Kind::all_on : Warning::Kind::all_off,
                     fmt::format("{} came out with every dot {}", name, is_on ? "on" : "off")};
    if (const auto [darkest, lightest] = extremes_of(frames_.front().grey); darkest == lightest) {
        notice.cure =
            fmt::format("{} is all one grey", is_too_large_ ? "the part that fits" : "it");
    } else {
        notice.value = (darkest + lightest + 1) / 2;
        notice.cure = fmt::format("try threshold {}", *notice.value);
    }
    tell(settings_.warn, notice);
}

/// Inverted if need be, and with its margins unless it is unscaled and has no box.
Patch Renderer::place(Bitmap dots) const {
    dots.invert(options_.invert ? dots.bounds() : Rect{});
    if (options_.scaling == Scaling::none && !settings_.box) {
        return {std::move(dots), covered_.x, covered_.y};
    }
    const bool centred = options_.scaling != Scaling::none;
    const int left = centred ? (area_.width - dots.width()) / 2 : covered_.x;
    const int top = centred ? (area_.height - dots.height()) / 2 : covered_.y;
    return {dots.cropped({-left, -top, area_.width, area_.height}), area_.x, area_.y};
}

Patch render_picture(const Picture& picture, int width, int height, const PictureOptions& options) {
    return render_picture(picture, width, height, options, unstretched());
}

Patch render_picture(const Picture& picture, int width, int height, const PictureOptions& options,
                     const PictureSettings& settings) {
    Renderer renderer(complete_picture({width, height}, with_options(settings.values(), options)));
    renderer.add(picture);
    return renderer.finish().front();
}

}  // namespace st7920
