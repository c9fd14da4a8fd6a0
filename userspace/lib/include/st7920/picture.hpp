// SPDX-License-Identifier: MIT
// Pictures in shades of grey, and how they become dots.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <st7920/bitmap.hpp>
#include <st7920/error.hpp>
#include <st7920/export.hpp>
#include <st7920/panel.hpp>

namespace st7920 {

/// One byte a pixel, from 0 for black to 255 for white.
class ST7920_API Picture {
public:
    static constexpr std::uint8_t paper = 255;
    static constexpr std::int64_t max_side = 65535;
    static constexpr std::int64_t max_pixels = 128'000'000;

    /// All paper. Throws, before allocating, for a size that is empty or beyond the limits.
    Picture(std::int64_t width, std::int64_t height);
    static void check_size(std::int64_t width, std::int64_t height);

    [[nodiscard]] int width() const noexcept { return width_; }
    [[nodiscard]] int height() const noexcept { return height_; }
    [[nodiscard]] Rect bounds() const noexcept { return {0, 0, width_, height_}; }

    [[nodiscard]] std::span<std::uint8_t> row(int y) noexcept {
        return std::span(pixels_).subspan(y * width_, width_);
    }
    [[nodiscard]] std::span<const std::uint8_t> row(int y) const noexcept {
        return std::span(pixels_).subspan(y * width_, width_);
    }

    /// `area`, which must lie within the picture, at a new size. Each new pixel is the mean of
    /// what it covers, so the same size gives a copy and a whole multiple stays sharp.
    [[nodiscard]] Picture resampled(const Rect& area, int width, int height) const;
    /// Set upright, given its EXIF orientation of 1 to 8.
    [[nodiscard]] Picture upright(int orientation) const;

private:
    int width_;
    int height_;
    std::vector<std::uint8_t> pixels_;
};

/// The grey of a colour that is laid on paper. All four run from 0 to 255.
constexpr std::uint8_t grey_of(unsigned red, unsigned green, unsigned blue, unsigned alpha = 255) {
    const unsigned luma = (299 * red + 587 * green + 114 * blue + 500) / 1000;
    return (luma * alpha + Picture::paper * (255 - alpha) + 127) / 255;
}

/// `automatic` is Floyd-Steinberg for a photograph, and keeps every edge of a flat picture.
enum class Dither { threshold, ordered, floyd_steinberg, automatic };

/// Dark is on. Every method leaves pure black and pure white as they are.
ST7920_API Bitmap dither(const Picture& picture, Dither method);

enum class Scaling {
    /// As large as shows all of it, centred.
    fit,
    /// As small as covers the panel, centred and cropped.
    fill,
    /// One pixel a dot, with its top left corner at (x, y).
    none,
    /// As `fit`, but flat art is enlarged only by a whole multiple, and a grid of
    /// squares such as a QR code keeps them even.
    automatic,
};

/// How the values of a C array hold dots: in rows from the top bit or the bottom one, or as upright
/// strips from the bottom bit down.
enum class BitOrder { msb, lsb, vertical };

struct PictureOptions {
    Scaling scaling = Scaling::fit;
    int x = 0;
    int y = 0;
    Dither dither = Dither::floyd_steinberg;
    /// Light is on. The margins that `fit` leaves stay off.
    bool invert = false;
};

/// The options that came after PictureOptions, which cannot grow.
class ST7920_API PictureSettings {
public:
    PictureSettings();
    PictureSettings(const PictureSettings& other);
    PictureSettings(PictureSettings&&) noexcept;
    PictureSettings& operator=(const PictureSettings& other);
    PictureSettings& operator=(PictureSettings&&) noexcept;
    ~PictureSettings();

    /// Puts the picture into this part of the panel, as if it were all of it. The picture replaces
    /// all that is in the box, and nothing outside it. The box may reach past the panel's edges.
    PictureSettings& set_box(const Rect& box);
    /// Puts the picture's corner at this dot, unscaled. If there is a box, it moves that instead.
    PictureSettings& set_position(int x, int y);
    /// The picture's dots get this ink, and no other dot changes. Only a still picture takes one.
    PictureSettings& set_ink(Ink ink);
    /// How many times an animation plays, in place of what its file says. 0 or less is for ever.
    PictureSettings& set_loops(int loops);
    /// These three are for the calls that take no PictureOptions. Unset, a picture is scaled and
    /// dithered as suits it, but one with a chosen scaling and no threshold is always dithered.
    PictureSettings& set_scaling(Scaling scaling);
    PictureSettings& set_dither(Dither method);
    PictureSettings& set_invert(bool on);
    /// Whether the picture's darkest grey becomes black, and its lightest white. That is the
    /// default, but not for a video, nor for the calls that take no settings.
    PictureSettings& set_stretch(bool on);
    /// From 1 to 255. Greys below it are on; if they are dithered, it is the one that is half on.
    /// It takes the place of stretching.
    PictureSettings& set_threshold(int grey);
    /// Which of a file's C arrays to show, by its name.
    PictureSettings& set_array(const std::string& name);
    /// For a C array that does not tell. The order is also that of raw frames with a bit a dot.
    PictureSettings& set_array_size(Size size);
    PictureSettings& set_bit_order(BitOrder order);
    /// Is told if all of a picture comes out on or off, of doubts about a C array, and of settings
    /// that do not apply.
    PictureSettings& on_warning(WarningHandler handler);

    struct Values;
    [[nodiscard]] const Values& values() const { return *values_; }

private:
    std::unique_ptr<Values> values_;
};

/// Dots, and where on the panel they go.
struct Patch {
    Bitmap dots;
    int x = 0;
    int y = 0;
};

/// Makes the dots for a panel of that size: all of them, or with Scaling::none those that the
/// picture covers, which may be none.
ST7920_API Patch render_picture(const Picture& picture, int width, int height,
                                const PictureOptions& options = {});
ST7920_API Patch render_picture(const Picture& picture, int width, int height,
                                const PictureOptions& options, const PictureSettings& settings);

}  // namespace st7920
