// SPDX-License-Identifier: MIT
// Colour frames, through the kernel module's own conversion.
#include <memory>

#include <fmt/core.h>

#include <st7920/image.hpp>

#include "base/core.hpp"

namespace st7920 {

void draw_frame(Display& display, std::span<const std::uint8_t> pixels, Conversion conversion) {
    const Info& info = display.info();
    const unsigned pitch = 4 * info.view.width;
    if (pixels.size() != std::size_t{pitch} * info.view.height) {
        throw_usage_error(fmt::format("a frame of {}x{} takes {} bytes, not {}", info.view.width,
                                      info.view.height, pitch * info.view.height, pixels.size()));
    }
    st7920_info panel{};
    panel.width = info.size.width;
    panel.height = info.size.height;
    panel.rotation = info.rotation;
    const auto screen = std::make_unique<st7920_screen>();
    st7920_screen_init(screen.get(), &panel);
    screen->modes.convert = static_cast<u8>(conversion);

    const st7920_source source = {pixels.data(), pixels.size(), pitch, ST7920_FORMAT_XRGB8888, {}};
    st7920_point end{};
    end.x = info.view.width;
    end.y = info.view.height;
    const auto frame = std::make_unique_for_overwrite<st7920_frame>();
    st7920_frame_clear(frame.get());
    st7920_convert(screen.get(), frame.get(), &source, {}, end);

    std::vector<std::uint8_t> rows;
    rows.reserve(info.size.width / 8 * info.size.height);
    for (int y = 0; y < info.size.height; ++y) {
        for (int x = 0; x < info.size.width; x += 16) {
            const u16 word = screen->framebuffer[st7920_pixel_word(&screen->geo, x, y)];
            rows.push_back(word >> 8);
            rows.push_back(word & 0xff);
        }
    }
    draw_image(display, {Bitmap(info.size.width, info.size.height, rows).rotated(info.rotation)});
}

}  // namespace st7920
