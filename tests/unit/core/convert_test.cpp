// SPDX-License-Identifier: MIT
#include <algorithm>
#include <bit>

#include "rig.hpp"

namespace st7920::test {
namespace {

// A framebuffer with no slack after its last pixel, so that AddressSanitizer sees any overrun.
struct Framebuffer {
    Framebuffer(st7920_format format, unsigned width, unsigned height, unsigned padding = 0)
        : bits(format == ST7920_FORMAT_XRGB8888 ? 32
               : format == ST7920_FORMAT_RGB565 ? 16
                                                : 1),
          bytes(((width * bits + 7) / 8 + padding) * height - padding),
          source{bytes.data(), (width * bits + 7) / 8 + padding, format, {0, 0}, false, false} {}

    void set(unsigned x, unsigned y, u32 value) {
        u8* pixel = &bytes[y * source.pitch + x * bits / 8];
        if (bits == 1) {
            *pixel |= (value & 1) << (7 - x % 8);
        }
        for (unsigned i = 0; i < bits / 8; ++i) {
            pixel[i] = value >> (8 * i);
        }
    }

    unsigned bits;
    std::vector<u8> bytes;
    st7920_source source;
};

// How many dots of a 4x4 patch of one colour are on.
int dots_for(u32 colour, bool dither, st7920_format format = ST7920_FORMAT_XRGB8888) {
    Framebuffer patch(format, 4, 4);
    for (unsigned i = 0; i < 16; ++i) {
        patch.set(i % 4, i / 4, colour);
    }
    patch.source.dither = dither;
    Screen screen;
    st7920_convert(screen.framebuffer, &screen.geo, &patch.source, {0, 0}, {4, 4});
    int dots = 0;
    for (const u16 word : screen.framebuffer) {
        dots += std::popcount(word);
    }
    return dots;
}

TEST(Convert, EveryFormatAndRotationReachesTheGlassDotForDot) {
    Random random(15);
    for (int round = 0; round < 24; ++round) {
        const model::Panel panel = model::all_panels[round / 4];
        const int quarter_turns = round % 4;
        Rig rig({.panel = panel, .rotation = static_cast<u16>(90 * quarter_turns)});
        const unsigned width = quarter_turns % 2 != 0 ? panel.height : panel.width;
        const unsigned height = panel.width * panel.height / width;
        const st7920_point origin{random.below(20), random.below(5)};
        Framebuffer buffer(static_cast<st7920_format>(round % 3), origin.x + width,
                           origin.y + height, random.below(8));
        buffer.source.origin = origin;
        buffer.source.invert = random.one_in(2);

        model::Glass expected(panel);
        for (unsigned y = 0; y < height; ++y) {
            for (unsigned x = 0; x < width; ++x) {
                const bool white = random.one_in(2);
                buffer.set(origin.x + x, origin.y + y, white ? 0xFFFFFF : 0xFF000000);
                const st7920_point at = st7920_view_to_map(&rig.screen.geo, x, y);
                expected.set_dot(at.x, at.y, white != buffer.source.invert);
            }
        }
        st7920_convert(rig.screen.framebuffer, &rig.screen.geo, &buffer.source, {0, 0},
                       {width, height});
        ASSERT_TRUE(rig.settles());
        EXPECT_TRUE(rig.chip.glass() == expected) << "round " << round;
    }
}

TEST(Convert, DamageChangesItsRectangleAndNothingElse) {
    Random random(16);
    for (int round = 0; round < 24; ++round) {
        Screen screen({.rotation = static_cast<u16>(round % 4 * 90)});
        const unsigned width = st7920_view_width(&screen.geo);
        const unsigned height = st7920_view_height(&screen.geo);
        Framebuffer white(static_cast<st7920_format>(round % 3), width, height);
        std::ranges::fill(white.bytes, 0xFF);
        const st7920_point from{random.below(width), random.below(height)};
        const st7920_point to{random.between(from.x, width), random.between(from.y, height)};
        st7920_convert(screen.framebuffer, &screen.geo, &white.source, from, to);

        int wrong = 0;
        for (unsigned y = 0; y < height; ++y) {
            for (unsigned x = 0; x < width; ++x) {
                const st7920_point at = st7920_view_to_map(&screen.geo, x, y);
                const bool inside = x >= from.x && x < to.x && y >= from.y && y < to.y;
                wrong += st7920_get_pixel(&screen.geo, screen.framebuffer, at.x, at.y) != inside;
            }
        }
        EXPECT_EQ(wrong, 0) << "round " << round;
    }
}

TEST(Convert, EveryConsoleColourButBlackIsOn) {
    for (const u32 colour : {0x0000AA, 0x00AA00, 0xAA0000, 0xAA5500, 0x555555, 0x5555FF}) {
        const u32 rgb565 = (colour >> 19) << 11 | (colour >> 10 & 63) << 5 | (colour >> 3 & 31);
        EXPECT_EQ(dots_for(colour, false), 16) << colour;
        EXPECT_EQ(dots_for(rgb565, false, ST7920_FORMAT_RGB565), 16) << colour;
    }
    EXPECT_EQ(dots_for(0x000000, false), 0);
    EXPECT_EQ(dots_for(0x303030, false), 0);
}

TEST(Convert, DitherFollowsLuminance) {
    for (u32 grey = 0; grey < 256; ++grey) {
        EXPECT_NEAR(dots_for(grey * 0x010101, true), grey * 16.0 / 255, 0.6) << grey;
    }
    EXPECT_EQ(dots_for(0xFF0000, true), 5);
    EXPECT_EQ(dots_for(0x00FF00, true), 9);
    EXPECT_EQ(dots_for(0x001F, true, ST7920_FORMAT_RGB565), 2);
}

}  // namespace
}  // namespace st7920::test
