// SPDX-License-Identifier: MIT
#include <st7920/screenshot.hpp>

#include <fmt/core.h>
#include <png.h>

#include <algorithm>
#include <array>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

constexpr int dot_pitch = 6;
constexpr int dot_side = 5;
constexpr int glass_margin = 18;
constexpr int largest_glass = 2048;

enum Shade : std::uint8_t { between_dots, dot_off, dot_on };
using Shades = std::array<std::array<std::uint8_t, 3>, 3>;
constexpr Shades lit_shades = {{{0xa9, 0xcb, 0x3b}, {0x9d, 0xbf, 0x35}, {0x1c, 0x2b, 0x16}}};
constexpr Shades unlit_shades = {{{0x73, 0x80, 0x52}, {0x6b, 0x78, 0x4c}, {0x1a, 0x20, 0x16}}};

}  // namespace

std::string encode_pbm(const Bitmap& glass) {
    return fmt::format("P4\n{} {}\n", glass.width(), glass.height())
        .append(glass.bytes().begin(), glass.bytes().end());
}

std::string encode_png(const Bitmap& glass, bool lit) {
    if (std::max(glass.width(), glass.height()) > largest_glass) {
        throw_usage_error(fmt::format("a screenshot is at most {} dots a side", largest_glass));
    }
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = glass.width() * dot_pitch + 2 * glass_margin;
    image.height = glass.height() * dot_pitch + 2 * glass_margin;
    image.format = PNG_FORMAT_RGB_COLORMAP;
    image.colormap_entries = lit_shades.size();

    std::vector<std::uint8_t> pixels(PNG_IMAGE_SIZE(image), between_dots);
    for (int y = 0; y < glass.height(); ++y) {
        for (int x = 0; x < glass.width(); ++x) {
            const std::size_t corner =
                (glass_margin + y * dot_pitch) * image.width + glass_margin + x * dot_pitch;
            for (int line = 0; line < dot_side; ++line) {
                std::fill_n(&pixels[corner + line * image.width], dot_side,
                            glass.get(x, y) ? dot_on : dot_off);
            }
        }
    }

    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string file(size, '\0');
    if (png_image_write_to_memory(&image, file.data(), &size, 0, pixels.data(), 0,
                                  (lit ? lit_shades : unlit_shades).data()) == 0) {
        throw_error(fmt::format("cannot make the PNG: {}", image.message));
    }
    file.resize(size);
    return file;
}

}  // namespace st7920
