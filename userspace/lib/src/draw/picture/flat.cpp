// SPDX-License-Identifier: MIT
#include "draw/picture/flat.hpp"

#include <algorithm>
#include <array>

#include "base/core.hpp"
#include "base/memory.hpp"
#include "draw/picture/levels.hpp"

namespace st7920 {
namespace {

/// A file has no slider's track to tell from its fill, so a third of the range fills a shape.
constexpr unsigned strong_in_a_file = 255 / 3;

const Picture& tones_of(const ColourPicture& frame) {
    return frame.colours.cut_out ? *frame.colours.cut_out : frame.grey;
}

/// Red, green and blue.
std::array<int, 3> colour_at(const ColourPicture& frame, int x, int y) {
    const int grey = tones_of(frame).row(y)[x];
    const auto hue = [&, &hues = frame.colours.hues](int plane) {
        return hues.empty() ? 0 : 2 * (hues[plane].row(y)[x] - Colours::neutral);
    };
    return {grey + hue(1), grey - (77 * hue(1) + 29 * hue(0)) / 150, grey + hue(0)};
}

/// What the channels of all the frames of a picture reach.
struct Range {
    explicit Range(std::span<const ColourPicture> frames) {
        for (const ColourPicture& frame : frames) {
            for (int y = 0; y < frame.grey.height(); ++y) {
                for (int x = 0; x < frame.grey.width(); ++x) {
                    const auto [least, most] = std::ranges::minmax(colour_at(frame, x, y));
                    darkest = std::clamp(least, 0, darkest);
                    lightest = std::clamp(most, lightest, 255);
                }
            }
        }
        lightest = frames.front().colours.cut_out ? Picture::paper : lightest;
        if (lightest - darkest < least_range) {
            darkest = 0;
            lightest = Picture::paper;
        }
    }

    /// A difference, when the range is spread from 0 to 255.
    [[nodiscard]] int spread(int difference) const {
        return std::clamp(difference * 255 / (lightest - darkest), 0, 255);
    }

    /// How dark a channel is. Within `ripple` of either end it is that end, and so a plain ground.
    [[nodiscard]] int ink(int channel, int ripple) const {
        return spread(lightest - channel <= ripple  ? 0
                      : channel - darkest <= ripple ? 255
                                                    : lightest - channel);
    }

    int darkest = Picture::paper;
    int lightest = 0;
};

std::vector<st7920_pixel> room_for(unsigned width, unsigned height) {
    check_memory(std::int64_t{sizeof(st7920_pixel)} * width * height);
    return std::vector<st7920_pixel>(std::size_t{width} * height);
}

}  // namespace

double shaded_share(const Picture& picture, int stride) {
    const unsigned width = (picture.width() + stride - 1) / stride;
    const unsigned height = (picture.height() + stride - 1) / stride;
    std::vector<st7920_pixel> pixels = room_for(width, height);
    for (unsigned at = 0; st7920_pixel & pixel : pixels) {
        pixel.colour = 0x01010101U * picture.row(at / width * stride)[at % width * stride];
        ++at;
    }
    st7920_picture sample = ST7920_FRAME(pixels.data(), width, height, 0);
    return st7920_find_dots(&sample) / static_cast<double>(pixels.size());
}

std::vector<Bitmap> flat_to_dots(std::span<const ColourPicture> frames, int shrunk, int noise,
                                 bool may_dither) {
    const Range range(frames);
    const ColourPicture& first = frames.front();
    // Shrinking makes a line faint, but it evens the noise out too. What is left of that can be
    // measured, though faint lines then pass for noise, so the lesser figure counts.
    Census left_over;
    left_over.add(first.grey);
    constexpr int rounding = 3;
    // What has a transparent ground was neither scanned nor a JPEG.
    noise = first.colours.cut_out ? 0 : std::min(noise / shrunk, noise_of(left_over));
    const int unseen = std::max(2 * noise, rounding);
    // A transparent ground goes on beyond the picture, far enough to be a plain patch.
    const int margin = first.colours.cut_out ? 4 : 0;
    const unsigned width = first.grey.width() + 2 * margin;
    const unsigned height = first.grey.height() + 2 * margin;
    std::vector<st7920_pixel> pixels = room_for(width, height);
    const auto pixel = [&](int x, int y) { return &pixels[(y + margin) * width + x + margin]; };

    st7920_picture picture = ST7920_FRAME(pixels.data(), width, height, 0);
    picture.faintest = std::clamp(range.spread(unseen), ST7920_VISIBLE / std::min(shrunk, 2), 96);
    picture.visible = std::max(picture.visible, picture.faintest);
    picture.strong = strong_in_a_file;
    picture.is_drawing = !may_dither || first.colours.cut_out || picture.faintest > ST7920_VISIBLE;

    std::vector<Bitmap> all;
    for (const ColourPicture& frame : frames) {
        Bitmap& dots = all.emplace_back(frame.grey.width(), frame.grey.height());
        for (int y = 0; y < dots.height(); ++y) {
            for (int x = 0; x < dots.width(); ++x) {
                u32 negative = 0;
                for (const int channel : colour_at(frame, x, y)) {
                    negative = negative << 8 | range.ink(channel, unseen);
                }
                pixel(x, y)->colour = st7920_with_level(negative);
            }
        }
        st7920_find_dots(&picture);
        for (int y = 0; y < dots.height(); ++y) {
            for (int x = 0; x < dots.width(); ++x) {
                dots.set(x, y, st7920_dot(ST7920_CONVERT_AUTO, pixel(x, y), x, y));
            }
        }
    }
    return all;
}

}  // namespace st7920
