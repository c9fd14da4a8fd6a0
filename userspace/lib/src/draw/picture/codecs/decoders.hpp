// SPDX-License-Identifier: MIT
// One adapter for each library that decodes pictures.
#pragma once

#include <array>
#include <chrono>
#include <csetjmp>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include <fmt/core.h>

#include <st7920/picture_file.hpp>

#include "draw/picture/codecs/layer.hpp"
#include "draw/picture/picture_request.hpp"

namespace st7920 {

/// A library's complaint about a file, in its own words.
class DecodeError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Turns the longjmp() with which a C library reports an error into a DecodeError.
class ErrorTrap {
public:
    /// `calls` must hold no object with a destructor while it is in the library.
    template <typename Calls>
    void run(Calls calls) {
        if (setjmp(landing) != 0) {
            throw DecodeError(message_.data());
        }
        calls();
    }

    void note(const char* message) {
        std::snprintf(message_.data(), message_.size(), "%s", message);
    }

    [[noreturn]] void fail(const char* message) {
        note(message);
        std::longjmp(landing, 1);
    }

    std::jmp_buf landing{};

private:
    std::array<char, 256> message_{};
};

/// Where a picture is going. Some formats can be decoded better, or sooner, for knowing that.
struct Destination {
    Size size = {};
    Scaling scaling = Scaling::none;
    ArrayHints array = {};
    WarningHandler warn = {};
};

/// Is given each frame and how long it shows.
using FrameSink = std::function<void(ColourPicture, std::chrono::milliseconds)>;

/// Files are made for browsers, which take a delay of 10 ms or less to mean 100 ms.
inline std::chrono::milliseconds as_browsers_show(std::int64_t milliseconds) {
    return std::chrono::milliseconds(milliseconds <= 10 ? 100 : milliseconds);
}

/// Holds an animation to its limits. All frames are added before any is decoded.
class FrameCount {
public:
    void add(std::int64_t width, std::int64_t height) {
        pixels_ += width * height;
        if (++frames_ > max_animation_frames || pixels_ > max_animation_pixels) {
            throw_error(
                fmt::format(
                    "the animation is beyond the limit of {} frames and {} megapixels in all",
                    max_animation_frames, max_animation_pixels / 1'000'000),
                "play it as raw frames from ffmpeg");
        }
    }

    [[nodiscard]] int frames() const { return frames_; }

private:
    int frames_ = 0;
    std::int64_t pixels_ = 0;
};

struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
};

inline std::unique_ptr<std::FILE, CloseFile> open_bytes(std::string_view bytes) {
    std::unique_ptr<std::FILE, CloseFile> file(
        ::fmemopen(const_cast<char*>(bytes.data()), bytes.size(), "r"));
    return file ? std::move(file) : throw std::bad_alloc();
}

ColourPicture decode_png(std::FILE* file);
Layer decode_png_layer(std::FILE* file);
ColourPicture decode_jpeg(std::FILE* file, const Destination& destination);
ColourPicture decode_netpbm(std::FILE* file);
ColourPicture decode_bmp(std::string file);
ColourPicture decode_ico(std::string_view file, const Destination& destination);
/// `type` is gdk-pixbuf's name for the format.
ColourPicture decode_with_pixbuf(std::string_view file, std::string_view type);
ColourPicture decode_svg(std::string_view file, const Destination& destination);
Animation decode_c_array(std::string_view file, const std::string& name,
                         const Destination& destination);

// These return how many times the frames are to be played, or 0 for ever. They refuse a file that
// is cut short or beyond a limit before they give any frame.
int decode_gif(std::string_view file, const FrameSink& take);
int decode_webp(std::string_view file, const FrameSink& take);
int decode_apng(std::string_view file, const FrameSink& take);
bool is_animated_png(Input& input);

/// Of any format.
ColourPicture read_first_frame(Input& input, const Destination& destination);

/// Data that makes no sense, or none, leaves the picture as it is.
ColourPicture apply_exif_orientation(ColourPicture picture, std::string_view exif);

}  // namespace st7920
