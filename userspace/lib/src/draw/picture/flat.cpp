// SPDX-License-Identifier: MIT
#include "draw/picture/flat.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include <fmt/core.h>

#include <st7920/image.hpp>

#include "base/core.hpp"
#include "base/memory.hpp"
#include "display/display_impl.hpp"
#include "draw/picture/levels.hpp"

namespace st7920 {
namespace {

/// A picture as the core takes it, within a margin of black.
struct Easel {
    Easel(Size size, int margin = 0) : size(size), margin(margin) {
        picture.width = size.width + 2 * margin;
        picture.height = size.height + 2 * margin;
        check_memory(std::int64_t{sizeof(st7920_pixel)} * picture.width * picture.height);
        pixels.resize(std::size_t{picture.width} * picture.height);
        picture.pixels = pixels.data();
    }

    st7920_pixel& at(int x, int y) { return pixels[(y + margin) * picture.width + x + margin]; }

    /// `colour_at` gives 0xRRGGBB. Returns how many pixels are shaded.
    template <typename Colour>
    unsigned paint(Colour colour_at) {
        for (int y = 0; y < size.height; ++y) {
            for (int x = 0; x < size.width; ++x) {
                at(x, y).colour = st7920_with_level(colour_at(x, y));
            }
        }
        return method == ST7920_CONVERT_AUTO ? st7920_find_dots(&picture) : 0;
    }

    Bitmap dots(int times = 1) {
        return dots_where({times * size.width, times * size.height}, [&](int x, int y) {
            return st7920_dot(method, &at(x / times, y / times), x, y);
        });
    }

    Size size;
    int margin;
    u8 method = ST7920_CONVERT_AUTO;
    std::vector<st7920_pixel> pixels;
    st7920_picture picture = ST7920_FRAME(nullptr, 0, 0, 0);
};

/// Red, green and blue.
std::array<int, 3> channels_at(const ColourPicture& frame, int x, int y) {
    const int grey = (frame.colours.cut_out ? *frame.colours.cut_out : frame.grey).row(y)[x];
    const auto hue = [&, &hues = frame.colours.hues](int plane) {
        return hues.empty() ? 0 : 2 * (hues[plane].row(y)[x] - Colours::neutral);
    };
    return {grey + hue(1), grey - (77 * hue(1) + 29 * hue(0)) / 150, grey + hue(0)};
}

/// The darkest and the lightest that any channel of any frame is.
std::pair<int, int> range_of(std::span<const ColourPicture> frames) {
    int darkest = Picture::paper;
    int lightest = frames.front().colours.cut_out ? Picture::paper : 0;
    for (const ColourPicture& frame : frames) {
        for (int y = 0; y < frame.grey.height(); ++y) {
            for (int x = 0; x < frame.grey.width(); ++x) {
                const auto [least, most] = std::ranges::minmax(channels_at(frame, x, y));
                darkest = std::clamp(least, 0, darkest);
                lightest = std::clamp(most, lightest, 255);
            }
        }
    }
    return lightest - darkest < least_range ? std::pair(0, 255) : std::pair(darkest, lightest);
}

}  // namespace

void draw_frame(Display& display, std::span<const std::uint8_t> pixels, Conversion conversion) {
    const Size view = display.info().view;
    if (std::ssize(pixels) != 4 * view.width * view.height) {
        throw_usage_error(fmt::format("a frame of {}x{} takes {} bytes, not {}", view.width,
                                      view.height, 4 * view.width * view.height, pixels.size()));
    }
    const auto colour_at = [&](int x, int y) -> u32 {
        const std::uint8_t* const bytes = &pixels[4 * (y * view.width + x)];
        return (bytes[3] << 24 | bytes[2] << 16 | bytes[1] << 8 | bytes[0]) & 0xffffff;
    };
    // Black and white comes out as it is by any method, and this is the quickest.
    u32 colours = 0;
    Bitmap dots = dots_where(view, [&](int x, int y) {
        colours |= (colour_at(x, y) + 1) & 0xfffffe;
        return colour_at(x, y) & 1;
    });
    if (colours != 0) {
        Easel easel(view);
        easel.method = static_cast<u8>(conversion);
        easel.picture.background = frame_background(display);
        easel.paint(colour_at);
        frame_background(display) = easel.picture.background;
        dots = easel.dots();
    }
    draw_image(display, {dots});
}

double shaded_share(const Picture& picture, int stride) {
    Easel easel({(picture.width() - 1) / stride + 1, (picture.height() - 1) / stride + 1});
    return easel.paint([&](int x, int y) {
        return 0x10101 * picture.row(y * stride)[x * stride];
    }) / static_cast<double>(easel.pixels.size());
}

FrameToDots flat_to_dots(std::span<const ColourPicture> frames, int times, int shrunk, int noise,
                         bool is_drawing) {
    const ColourPicture& first = frames.front();
    const auto [darkest, lightest] = range_of(frames);
    // Shrinking makes a line faint, but it evens the noise out too. What is left of that can be
    // measured, though faint lines then pass for noise, so the lesser figure counts.
    Census left_over;
    left_over.add(first.grey);
    constexpr int rounding = 3;
    // What has a transparent ground was neither scanned nor a JPEG.
    noise = first.colours.cut_out ? 0 : std::min(noise / shrunk, noise_of(left_over));
    const int unseen = std::max(2 * noise, rounding);
    // What cannot be told from the lightest or the darkest becomes that, and so a plain ground.
    const auto ink = [unseen, range = lightest - darkest](int dark) {
        return dark <= unseen ? 0 : dark >= range - unseen ? 255 : dark * 255 / range;
    };

    // A transparent ground goes on beyond the picture, far enough to be a plain patch.
    const auto easel = std::make_shared<Easel>(Size{first.grey.width(), first.grey.height()},
                                               first.colours.cut_out ? 4 : 0);
    st7920_picture& picture = easel->picture;
    picture.faintest =
        std::clamp(unseen * 255 / (lightest - darkest), ST7920_VISIBLE / std::min(shrunk, 2), 96);
    picture.visible = std::max(picture.visible, picture.faintest);
    picture.strong = 255 / 3;  // a file has no slider's track that must stay empty
    picture.is_drawing = is_drawing || first.colours.cut_out || picture.faintest > ST7920_VISIBLE;

    return [easel, ink, times, paper = lightest](const ColourPicture& frame) {
        easel->paint([&](int x, int y) {
            const auto [red, green, blue] = channels_at(frame, x, y);
            return ink(paper - red) << 16 | ink(paper - green) << 8 | ink(paper - blue);
        });
        return easel->dots(times);
    };
}

}  // namespace st7920
