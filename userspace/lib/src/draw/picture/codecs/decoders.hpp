// SPDX-License-Identifier: MIT
// One adapter for each library that decodes pictures.
#pragma once

#include <array>
#include <chrono>
#include <csetjmp>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <span>
#include <stdexcept>

#include <st7920/picture.hpp>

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

/// Is given each frame and how long it shows. The picture is valid during the call only.
using FrameSink = std::function<void(const Picture&, std::chrono::milliseconds)>;

Picture decode_png(std::FILE* file);
/// Unless `least_side` is 0, saves time by shrinking while both sides stay at least that long.
Picture decode_jpeg(std::FILE* file, int least_side);
Picture decode_netpbm(std::FILE* file);
/// `type` is gdk-pixbuf's name for the format.
Picture decode_with_pixbuf(std::FILE* file, const char* type);
/// Returns how many times the frames are to be played, or 0 for ever.
int decode_gif(std::FILE* file, const FrameSink& take);

/// `exif` starts with "Exif\0\0". Data that makes no sense leaves the picture as it is.
Picture apply_exif_orientation(Picture picture, std::span<const std::uint8_t> exif);

}  // namespace st7920
