// SPDX-License-Identifier: MIT
// Still and moving pictures on the panel. They go to the canvas and erase the text under them.
// They call Display::show_drawing().
#pragma once

#include <functional>

#include <st7920/display.hpp>
#include <st7920/export.hpp>
#include <st7920/input.hpp>
#include <st7920/picture.hpp>
#include <st7920/picture_file.hpp>

namespace st7920 {

/// Stages the dots, for Display::commit() to send.
ST7920_API void draw_image(Display& display, const Patch& patch);
/// `settings` are those that the patch was rendered with.
ST7920_API void draw_image(Display& display, const Patch& patch, const PictureSettings& settings);

/// Stages all of the view from pixels of four bytes: blue, green, red and one that is ignored.
/// Bright is on, by the rules that the kernel module has for its framebuffer.
ST7920_API void draw_frame(Display& display, std::span<const std::uint8_t> pixels,
                           Conversion conversion = Conversion::automatic);

/// By ffmpeg's names. Rows of the last two are padded to whole bytes, and 0 is white or black.
enum class PixelFormat { gray, rgb24, monow, monob };

/// Frames that follow each other with no header.
struct RawVideo {
    Size size;
    PixelFormat format = PixelFormat::gray;
    double frames_per_second = 25;
};

// The rest commit as they go. They leave out frames for which the panel is too slow, though
// never the last, and return when done, when a signal handler has run or on Display::interrupt().

ST7920_API void play_animation(Display& display, const Animation& animation);
ST7920_API void play_animation(Display& display, const Animation& animation,
                               const PictureSettings& settings);
/// Reads a picture file and plays it. A long animation shows its first frame while it is read.
/// `prepare` is called just before anything is drawn.
ST7920_API void play_file(
    Display& display, Input& input, const PictureSettings& settings,
    const std::function<void()>& prepare = [] {});

/// A frame that arrives late is shown at once. Throws if the input ends within a frame.
ST7920_API void play_video(Display& display, Input& input, const RawVideo& video,
                           const PictureOptions& options = {});
ST7920_API void play_video(Display& display, Input& input, const RawVideo& video,
                           const PictureOptions& options, const PictureSettings& settings);
/// By the settings alone, as read_picture_file() goes.
ST7920_API void play_raw_video(Display& display, Input& input, const RawVideo& video,
                               const PictureSettings& settings);

}  // namespace st7920
