// SPDX-License-Identifier: MIT
// Whatever its caller passes, the conversion reads only the source, writes only the panel's dots,
// and changes nothing when it refuses.
//
// The first byte picks the panel. The rest is calls, each a struct Call.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <random>
#include <vector>

#include "model/config.hpp"

extern "C" {
#include "core/convert.h"
}

namespace {

// Most numbers come out small, or else hardly a call would be accepted.
struct Number {
    u8 kind;
    u8 value;

    [[nodiscard]] unsigned get() const {
        const unsigned scaled = unsigned{value} << kind % 32;
        return kind < 0x80 ? value : kind < 0xc0 ? scaled : ~scaled;
    }
};

struct Call {
    u8 format, modes, pixel, run;
    Number size, pitch, origin_x, origin_y, from_x, from_y, to_x, to_y;
};

void expect(bool condition, const char* complaint) {
    if (!condition) {
        std::fprintf(stderr, "%s\n", complaint);
        std::abort();
    }
}

bool stays_on_the_glass(const st7920_screen& screen) {
    for (unsigned y = 0; y < screen.info.map_height; ++y) {
        for (unsigned x = y < screen.geo.height ? screen.geo.width : 0; x < screen.info.map_width;
             x += 16) {
            if (screen.framebuffer[st7920_pixel_word(&screen.geo, x, y)] != 0) {
                return false;
            }
        }
    }
    return st7920_is_zero(screen.canvas, sizeof screen.canvas);
}

void make_call(st7920_screen& screen, st7920_frame& frame, const Call& call) {
    // Exactly the source's size, so that AddressSanitizer sees any overrun
    std::vector<u8> pixels(call.size.get() % 0x20000, call.pixel);
    // Runs of a few values, which make shapes and marks
    std::minstd_rand random(call.pixel);
    for (std::size_t at = 0; at < pixels.size() && call.run != 0;) {
        const std::size_t length =
            std::min<std::size_t>(1 + random() % (8 * call.run), pixels.size() - at);
        std::memset(&pixels[at], random() % 3 != 0 ? call.pixel : random() % 4 * 0x55, length);
        at += length;
    }
    const st7920_source source = {pixels.data(),
                                  pixels.size(),
                                  call.pitch.get(),
                                  static_cast<st7920_format>(call.format % 4),
                                  {call.origin_x.get(), call.origin_y.get()}};
    screen.modes.invert = call.modes / 3 % 2;

    const auto* first = reinterpret_cast<const u8*>(frame.plane);
    const std::vector<u8> before(first, first + sizeof frame.plane);
    if (st7920_convert(&frame, &screen.geo, call.modes % 3, &source,
                       {call.from_x.get(), call.from_y.get()},
                       {call.to_x.get(), call.to_y.get()}) != 0) {
        expect(std::memcmp(first, before.data(), before.size()) == 0, "a refusal changed dots");
    }
    st7920_show_frame(&screen, &frame);
    expect(stays_on_the_glass(screen), "dots were written beyond the panel");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) {
        return 0;
    }
    st7920_info info{};
    info.width = st7920::model::all_panels[data[0] % 6].width;
    info.height = st7920::model::all_panels[data[0] % 6].height;
    info.rotation = data[0] / 6 % 4 * 90;
    const auto screen = std::make_unique<st7920_screen>();
    const auto frame = std::make_unique<st7920_frame>();
    st7920_screen_init(screen.get(), &info);

    for (std::size_t at = 1; at + sizeof(Call) <= size; at += sizeof(Call)) {
        Call call{};
        std::memcpy(&call, data + at, sizeof call);
        make_call(*screen, *frame, call);
    }
    return 0;
}
