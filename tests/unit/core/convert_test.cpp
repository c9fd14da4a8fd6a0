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
          source{bytes.data(), bytes.size(), (width * bits + 7) / 8 + padding, format, {0, 0}} {}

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

int convert(st7920_screen& screen, st7920_frame& frame, const st7920_source& source,
            st7920_point from, st7920_point to) {
    const int error = st7920_convert(&frame, &screen.geo, screen.modes.convert, &source, from, to);
    st7920_show_frame(&screen, &frame);
    return error;
}

// A 128x64 panel that is given one frame after another.
struct Viewer {
    template <typename Paint>
    void show(Paint paint, st7920_format format = ST7920_FORMAT_XRGB8888) {
        Framebuffer buffer(format, 128, 64);
        for (unsigned i = 0; i < 128 * 64; ++i) {
            buffer.set(i % 128, i / 128, paint(i % 128, i / 128));
        }
        convert(screen, frame, buffer.source, {0, 0}, {128, 64});
    }

    // Bands of rows from the top, each given as its height and its colour; the last has the rest.
    void show_bands(const std::vector<std::pair<unsigned, u32>>& bands) {
        show([&bands](unsigned, unsigned y) {
            auto band = bands.begin();
            for (; y >= band->first && band + 1 != bands.end(); ++band) {
                y -= band->first;
            }
            return band->second;
        });
    }

    [[nodiscard]] int dots_in_row(unsigned y) const {
        int dots = 0;
        for (unsigned x = 0; x < 128; ++x) {
            dots += st7920_get_pixel(&screen.geo, screen.framebuffer, x, y) ? 1 : 0;
        }
        return dots;
    }

    Screen screen;
    st7920_frame frame{};
};

// How many dots of a 4x4 patch of one colour are on.
int dots_for(u32 colour, u8 convert, st7920_format format = ST7920_FORMAT_XRGB8888) {
    Viewer viewer;
    viewer.screen.modes.convert = convert;
    viewer.show([colour](unsigned x, unsigned y) { return x < 4 && y < 4 ? colour : 0; }, format);
    int dots = 0;
    for (const u16 word : viewer.screen.framebuffer) {
        dots += std::popcount(word);
    }
    return dots;
}

constexpr u32 black = 0, white = 0xFFFFFF, blue = 0x0000FF, grey = 0x606060;

// Shades in the top `rows`, over a flat grey.
auto photograph(unsigned rows) {
    return [rows](unsigned x, unsigned y) { return y < rows ? x * 0x010101 : grey; };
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
        const bool invert = random.one_in(2);
        rig.screen.modes.invert = invert ? 1 : 0;

        model::Glass expected(panel);
        for (unsigned y = 0; y < height; ++y) {
            for (unsigned x = 0; x < width; ++x) {
                const bool on = random.one_in(2);
                buffer.set(origin.x + x, origin.y + y, on ? white : 0xFF000000);
                const st7920_point at = st7920_view_to_map(&rig.screen.geo, x, y);
                expected.set_dot(at.x, at.y, on != invert);
            }
        }
        st7920_frame frame{};
        convert(rig.screen, frame, buffer.source, {0, 0}, {width, height});
        ASSERT_TRUE(rig.settles());
        EXPECT_TRUE(rig.chip.glass() == expected) << "round " << round;
    }
}

TEST(Convert, KeepsWithinThePanelAndTheSource) {
    Viewer viewer;
    Framebuffer large(ST7920_FORMAT_RGB565, 256, 256);
    std::ranges::fill(large.bytes, 0xFF);
    const auto take = [&viewer](const st7920_source& source, st7920_point to) {
        return convert(viewer.screen, viewer.frame, source, {0, 0}, to);
    };

    st7920_source source = large.source;
    for (const st7920_point origin : {st7920_point{129, 192}, {0, 193}, {~0U, 0}, {0, ~0U}}) {
        source.origin = origin;
        EXPECT_EQ(take(source, {113, 64}), -EINVAL);
        EXPECT_TRUE(viewer.screen == Screen());
    }
    source.origin = {128, 192};
    EXPECT_EQ(take(source, {~0U, ~0U}), 0);
    EXPECT_EQ(viewer.dots_in_row(63), 128);
    EXPECT_EQ(viewer.dots_in_row(64), 0);
}

TEST(Convert, DamageChangesTheStripsThatItTouchesAndNothingElse) {
    Random random(16);
    for (int round = 0; round < 24; ++round) {
        Screen screen({.rotation = static_cast<u16>(round % 4 * 90)});
        const unsigned width = st7920_view_width(&screen.geo);
        const unsigned height = st7920_view_height(&screen.geo);
        Framebuffer lit(static_cast<st7920_format>(round % 3), width, height);
        std::ranges::fill(lit.bytes, 0xFF);
        const st7920_point from{random.below(width), random.below(height)};
        const st7920_point to{random.between(from.x + 1, width), random.between(from.y, height)};
        st7920_frame frame{};
        convert(screen, frame, lit.source, from, to);

        int wrong = 0;
        for (unsigned y = 0; y < height; ++y) {
            for (unsigned x = 0; x < width; ++x) {
                const st7920_point at = st7920_view_to_map(&screen.geo, x, y);
                const bool inside =
                    (x | 15) >= from.x && (x & ~15U) < to.x && y >= from.y && y < to.y;
                wrong += st7920_get_pixel(&screen.geo, screen.framebuffer, at.x, at.y) != inside;
            }
        }
        EXPECT_EQ(wrong, 0) << "round " << round;
    }
}

TEST(Convert, EveryBrightColourIsOnOverBlack) {
    for (const u8 convert : {ST7920_CONVERT_AUTO, ST7920_CONVERT_THRESHOLD}) {
        for (const u32 colour : {0x0000AA, 0x00AA00, 0xAA0000, 0xAA5500, 0xAAAAAA, 0x5555FF}) {
            const u32 rgb565 = (colour >> 19) << 11 | (colour >> 10 & 63) << 5 | (colour >> 3 & 31);
            EXPECT_EQ(dots_for(colour, convert), 16) << colour;
            EXPECT_EQ(dots_for(rgb565, convert, ST7920_FORMAT_RGB565), 16) << colour;
        }
        for (const u32 colour : {0x000000, 0x000001, 0x0C0C0C}) {
            EXPECT_EQ(dots_for(colour, convert), 0) << colour;
        }
    }
    EXPECT_EQ(dots_for(0x4F4F4F, ST7920_CONVERT_THRESHOLD), 0);
    EXPECT_EQ(dots_for(0x505050, ST7920_CONVERT_THRESHOLD), 16);
    // Its outline, where it meets the ground
    EXPECT_EQ(dots_for(0x4F4F4F, ST7920_CONVERT_AUTO), 7);
}

TEST(Convert, DitherFollowsLuminance) {
    for (u32 level = 0; level < 256; ++level) {
        EXPECT_NEAR(dots_for(level * 0x010101, ST7920_CONVERT_DITHER), level * 16.0 / 255, 0.6);
    }
    EXPECT_EQ(dots_for(0xFF0000, ST7920_CONVERT_DITHER), 5);
    EXPECT_EQ(dots_for(0x00FF00, ST7920_CONVERT_DITHER), 9);
    EXPECT_EQ(dots_for(0x001F, ST7920_CONVERT_DITHER, ST7920_FORMAT_RGB565), 2);
}

TEST(Convert, AMidToneStandsOutFromItsGround) {
    Viewer viewer;
    for (const unsigned rows : {8, 56}) {
        viewer.show_bands({{rows, blue}, {0, white}});
        EXPECT_EQ(std::pair(viewer.dots_in_row(0), viewer.dots_in_row(63)), std::pair(0, 128));
    }
    viewer.show_bands({{8, blue}, {0, black}});
    EXPECT_EQ(std::pair(viewer.dots_in_row(0), viewer.dots_in_row(63)), std::pair(128, 0));
    // A dark background is off, so what is darker still is only outlined.
    viewer.show_bands({{60, blue}, {0, black}});
    EXPECT_EQ(std::tuple(viewer.dots_in_row(0), viewer.dots_in_row(59), viewer.dots_in_row(63)),
              std::tuple(0, 128, 0));
}

TEST(Convert, TextOnAMidToneShowsAndItsCursorFlipsNothing) {
    for (const u32 ink : {white, black}) {
        // Ten strokes, a black margin if the ink is white, and a blinking cursor of 8x16
        const auto terminal = [ink](bool cursor) {
            return [ink, cursor](unsigned x, unsigned y) {
                if (ink == white && y >= 58) {
                    return black;
                }
                if (y < 8 && x < 40 && x % 4 == 1) {
                    return ink;
                }
                return cursor && y < 16 && x >= 52 && x < 60 ? white : blue;
            };
        };
        Viewer viewer;
        for (const bool cursor : {false, true, false, true}) {
            viewer.show(terminal(cursor));
            EXPECT_EQ(viewer.screen.framebuffer[0], 0x4444);
            EXPECT_EQ(viewer.dots_in_row(8), cursor ? 8 : 0);
        }
    }
}

TEST(Convert, AFaintStrokeIsKeptAndAStrongOneGetsNoWider) {
    constexpr u32 levels[] = {255, 150, 255, 140, 140, 255, 150, 20, 255, 255, 255, 230};
    Viewer viewer;
    viewer.show([&](unsigned x, unsigned) { return x < 12 ? levels[x] * 0x010101 : white; });
    EXPECT_EQ(viewer.screen.framebuffer[0], 0b1010'0110'1110'1111);
}

// A few boxes, some of them thin, in colours of a small palette
auto boxes(Random& random, std::vector<u32> palette) {
    std::vector<u32> pixels(128UL * 64, palette[0]);
    for (int box = 0; box < 12; ++box) {
        const unsigned left = random.below(128), top = random.below(64);
        const unsigned right = left + 1 + random.below(random.one_in(3) ? 2 : 60);
        const unsigned bottom = top + 1 + random.below(30);
        const u32 colour = palette[random.below(palette.size())];
        for (unsigned y = top; y < std::min(bottom, 64U); ++y) {
            std::fill(&pixels[y * 128 + left], &pixels[y * 128] + std::min(right, 128U), colour);
        }
    }
    return [pixels](unsigned x, unsigned y) { return pixels[y * 128 + x]; };
}

TEST(Convert, AFlatFrameDoesNotDependOnThoseBeforeIt) {
    Random random(17);
    Viewer used;
    for (int round = 0; round < 40; ++round) {
        const auto frame =
            boxes(random, {random.below(1 << 24), random.below(1 << 24), black, white});
        Viewer fresh;
        fresh.show(frame);
        used.show(photograph(round % 2 * 64));
        used.show(frame);
        EXPECT_TRUE(used.screen == fresh.screen) << "round " << round;
    }
}

TEST(Convert, BlackAndWhiteStaysExactBesideAColour) {
    Random random(18);
    for (int round = 0; round < 40; ++round) {
        const auto frame =
            boxes(random, round % 2 != 0 ? std::vector{black, white} : std::vector{white, black});
        Viewer viewer;
        viewer.show([&](unsigned x, unsigned y) { return x == 0 && y == 0 ? blue : frame(x, y); });
        int wrong = 0;
        for (unsigned at = 2 * 128; at < 128 * 64; ++at) {
            const unsigned x = at % 128, y = at / 128;
            wrong += st7920_get_pixel(&viewer.screen.geo, viewer.screen.framebuffer, x, y) !=
                     (frame(x, y) == white);
        }
        EXPECT_EQ(wrong, 0) << "round " << round;
    }
}

TEST(Convert, AGentleGradientIsAPlainGroundAndAFinePatternIsKept) {
    Viewer viewer;
    viewer.show([](unsigned, unsigned y) { return (0x30 + y) * 0x010101; });
    EXPECT_EQ(std::pair(viewer.dots_in_row(0), viewer.dots_in_row(63)), std::pair(0, 0));
    viewer.show([](unsigned x, unsigned y) { return (x + y) % 2 != 0 ? blue : black; });
    EXPECT_EQ(viewer.screen.framebuffer[0], 0x5555);
}

TEST(Convert, AFrameInPartsIsTheSameAndSoIsAChangeOfMethod) {
    Viewer whole;
    whole.show(photograph(16));

    Viewer in_parts;
    in_parts.show(photograph(0));
    Framebuffer top(ST7920_FORMAT_XRGB8888, 128, 16);
    for (unsigned i = 0; i < 128 * 16; ++i) {
        top.set(i % 128, i / 128, photograph(16)(i % 128, 0));
    }
    for (unsigned y = 0; y < 16; ++y) {
        convert(in_parts.screen, in_parts.frame, top.source, {0, y}, {128, y + 1});
    }
    EXPECT_TRUE(in_parts.screen == whole.screen);

    st7920_convert_again(&whole.frame, &whole.screen.geo, ST7920_CONVERT_THRESHOLD);
    st7920_show_frame(&whole.screen, &whole.frame);
    EXPECT_EQ(whole.dots_in_row(63), 128);
}

TEST(Convert, NoFrameStaysDarkWhenInverted) {
    Viewer viewer;
    viewer.screen.modes.invert = 1;
    st7920_show_frame(&viewer.screen, &viewer.frame);
    EXPECT_EQ(viewer.dots_in_row(0), 0);
}

}  // namespace
}  // namespace st7920::test
