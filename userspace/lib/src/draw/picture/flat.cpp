// SPDX-License-Identifier: MIT
#include "draw/picture/flat.hpp"

#include <algorithm>

#include "base/core.hpp"
#include "base/memory.hpp"
#include "draw/picture/levels.hpp"

namespace st7920 {
namespace {

const Picture& tones_of(const ColourPicture& frame) {
    return frame.colours.cut_out ? *frame.colours.cut_out : frame.grey;
}

/// The greys that the frames of a picture have in common.
struct Range {
    explicit Range(std::span<const ColourPicture> frames) {
        for (const ColourPicture& frame : frames) {
            const auto [least, most] = extremes_of(tones_of(frame));
            darkest = std::min(darkest, least);
            lightest = std::max(lightest, most);
        }
        lightest = frames.front().colours.cut_out ? Picture::paper : lightest;
        if (lightest - darkest < least_range) {
            darkest = 0;
            lightest = Picture::paper;
        }
    }

    /// A difference of greys, when the range is spread from 0 to 255.
    [[nodiscard]] int spread(int difference) const {
        return difference * 255 / (lightest - darkest);
    }

    int darkest = Picture::paper;
    int lightest = 0;
};

Bitmap frame_to_dots(const ColourPicture& frame, const Range& range, unsigned faintest) {
    // A transparent ground goes on beyond the picture, far enough to be a shape.
    const int margin = frame.colours.cut_out ? 3 : 0;
    const int width = frame.grey.width() + 2 * margin;
    const int height = frame.grey.height() + 2 * margin;
    check_memory(std::int64_t{sizeof(st7920_pixel)} * width * height);
    st7920_pixel paper{};
    paper.colour = st7920_flat_colour(0, Colours::neutral, Colours::neutral, false);
    std::vector<st7920_pixel> pixels(static_cast<std::size_t>(width) * height, paper);
    std::vector<st7920_shape> shapes(ST7920_MAX_SHAPES + 1);
    const auto pixel = [&](int x, int y) { return &pixels[(y + margin) * width + x + margin]; };

    for (int y = 0; y < frame.grey.height(); ++y) {
        for (int x = 0; x < frame.grey.width(); ++x) {
            const int ink = range.spread(range.lightest - tones_of(frame).row(y)[x]);
            const auto hue = [&, &hues = frame.colours.hues](int plane) {
                return hues.empty() ? Colours::neutral : hues[plane].row(y)[x];
            };
            pixel(x, y)->colour = st7920_flat_colour(ink, hue(0), hue(1), ink >= 128);
        }
    }
    const st7920_flat picture = {.pixels = pixels.data(),
                                 .width = static_cast<unsigned>(width),
                                 .height = static_cast<unsigned>(height),
                                 .visible = std::max<unsigned>(faintest, ST7920_VISIBLE),
                                 .faintest = faintest,
                                 .strong = 255 / 3,
                                 .shapes = shapes.data()};
    st7920_flat_to_dots(&picture, 0);

    Bitmap dots(frame.grey.width(), frame.grey.height());
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; x < dots.width(); ++x) {
            dots.set(x, y, st7920_flat_dot(shapes.data(), pixel(x, y)));
        }
    }
    return dots;
}

}  // namespace

std::vector<Bitmap> flat_to_dots(std::span<const ColourPicture> frames, int shrunk, int noise) {
    const Range range(frames);
    // Shrinking makes a line faint, but it evens the noise out too. What is left of that can be
    // measured, though faint lines then pass for noise, so the lesser figure counts.
    Census left_over;
    left_over.add(frames.front().grey);
    constexpr int rounding = 3;
    // What has a transparent ground was neither scanned nor a JPEG.
    noise = frames.front().colours.cut_out ? 0 : std::min(noise / shrunk, noise_of(left_over));
    const int unseen = std::max(2 * noise, rounding);
    const int faintest = std::clamp(range.spread(unseen), ST7920_VISIBLE / std::min(shrunk, 2), 96);
    std::vector<Bitmap> dots;
    for (const ColourPicture& frame : frames) {
        dots.push_back(frame_to_dots(frame, range, faintest));
    }
    return dots;
}

}  // namespace st7920
