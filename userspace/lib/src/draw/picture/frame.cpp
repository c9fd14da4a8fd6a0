// SPDX-License-Identifier: MIT
// Colour frames, by the kernel module's own rules.
#include <vector>

#include <fmt/core.h>

#include <st7920/image.hpp>

#include "base/core.hpp"
#include "display/display_impl.hpp"

namespace st7920 {

void draw_frame(Display& display, std::span<const std::uint8_t> pixels, Conversion conversion) {
    const unsigned width = display.info().view.width;
    const unsigned height = display.info().view.height;
    if (pixels.size() != std::size_t{4} * width * height) {
        throw_usage_error(fmt::format("a frame of {}x{} takes {} bytes, not {}", width, height,
                                      4 * width * height, pixels.size()));
    }
    std::vector<st7920_pixel> colours(std::size_t{width} * height);
    bool is_coloured = false;
    for (const std::uint8_t* bytes = pixels.data(); st7920_pixel & pixel : colours) {
        const u32 rgb = bytes[2] << 16 | bytes[1] << 8 | bytes[0];
        pixel.colour = st7920_with_level(rgb);
        is_coloured = is_coloured || (rgb != 0 && rgb != 0xffffff);
        bytes += 4;
    }
    // Black and white comes out as it is by any rule, and this is the quickest.
    const u8 method = is_coloured ? static_cast<u8>(conversion) : ST7920_CONVERT_THRESHOLD;
    if (method == ST7920_CONVERT_AUTO) {
        std::uint32_t& background = frame_background(display);
        st7920_picture picture = ST7920_FRAME(colours.data(), width, height, background);
        st7920_find_dots(&picture);
        background = picture.background;
    }

    std::vector<std::uint8_t> rows(colours.size() / 8);
    for (unsigned y = 0, at = 0; y < height; ++y) {
        for (unsigned x = 0; x < width; ++x, ++at) {
            rows[at / 8] = rows[at / 8] << 1 | (st7920_dot(method, &colours[at], x, y) ? 1 : 0);
        }
    }
    draw_image(display, {Bitmap(static_cast<int>(width), static_cast<int>(height), rows)});
}

}  // namespace st7920
