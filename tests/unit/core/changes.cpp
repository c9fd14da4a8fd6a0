// SPDX-License-Identifier: MIT
#include "changes.hpp"

#include <algorithm>

namespace st7920::test {
namespace {

template <typename Words>
void fill_randomly(Words&& words, Random& random) {
    for (auto& word : words) {
        word = random.bits();
    }
}

// A few dozen characters that all three ROMs have, so that drawing them stays cheap.
u16 random_wide_code(Random& random) {
    return random.one_in(2) ? 2 * random.below(ST7920_GLYPH_SLOTS) : 0xB0A1 + random.below(40);
}

void change_framebuffer(Screen& screen, Random& random) {
    const unsigned first = random.below(ST7920_MAP_WORDS);
    const unsigned end = std::min<unsigned>(first + random.below(64) + 1, ST7920_MAP_WORDS);
    for (unsigned word = first; word < end; word += random.between(1, 5)) {
        screen.framebuffer[word] = random.bits();
    }
}

void write_something(Screen& screen, Random& random) {
    constexpr std::string_view pieces[] = {
        "Hello", "x",      "\xB0\xA1", "\x02",    "\b",      "\n",      "\r",      "\f",
        "\xFF",  "\x1B[H", "\x1B[LC",  "\x1B[Lc", "\x1B[LL", "\x1B[LR", "\x1B[Ll", "\x1B[Lr"};
    for (unsigned count = random.between(1, 4); count > 0; --count) {
        screen.write(random.pick(pieces));
    }
}

}  // namespace

st7920_text random_text(const Screen& screen, Random& random) {
    const unsigned columns = screen.info.map_width / ST7920_CELL_WIDTH;
    st7920_text text{};
    text.row = random.below(screen.info.map_height / ST7920_CELL_HEIGHT);
    text.column = random.below(columns);
    text.count = random.between(1, columns - text.column);
    for (unsigned i = 0; i < text.count; ++i) {
        if ((text.column + i) % 2 == 0 && i + 1 < text.count && random.one_in(2)) {
            const u16 code = random_wide_code(random);
            text.codes[i++] = code >> 8;
            text.codes[i] = code & 0xFF;
        } else {
            text.codes[i] = random.between(0x02, 0x7F);
        }
    }
    return text;
}

st7920_pixels random_pixels(const Screen& screen, Random& random) {
    st7920_pixels pixels{};
    pixels.plane = ST7920_PLANE_CANVAS;
    pixels.x = random.below(screen.info.map_width);
    pixels.y = random.below(screen.info.map_height);
    pixels.width = random.between(1, std::min(screen.info.map_width - pixels.x, 70));
    pixels.height = random.between(1, std::min(screen.info.map_height - pixels.y, 12));
    fill_randomly(std::span(pixels.bits, (pixels.width + 7) / 8 * pixels.height), random);
    return pixels;
}

st7920_modes random_modes(const Screen& screen, Random& random) {
    const auto often_zero = [&](unsigned limit) {
        return random.one_in(2) ? 0 : random.below(limit);
    };
    const bool sleeps = (screen.info.features & ST7920_FEATURE_SLEEP) != 0;
    st7920_modes modes{};
    modes.mask = random.below(ST7920_MODE_REPAIR);
    modes.planes = random.below(8);
    modes.power = often_zero(sleeps ? 4 : 3);
    modes.cursor = often_zero(4);
    modes.row = random.below(screen.info.map_height / ST7920_CELL_HEIGHT);
    modes.column = random.below(screen.info.map_width / ST7920_CELL_WIDTH);
    modes.entry = often_zero(4);
    modes.shift = often_zero(16);
    modes.scroll = often_zero(64);
    modes.reverse = often_zero(16);
    return modes;
}

st7920_timing random_timing(Random& random) {
    if (random.one_in(2)) {
        return make_timing(random.below(ST7920_TIMING_CUSTOM));
    }
    const auto gap_from = [&](u32 least) {
        const u32 most = random.one_in(4) ? ST7920_GAP_MAX_NS : std::max(least, 150'000U);
        return random.one_in(4) ? least : random.between(least, most);
    };
    const u32 byte_ns = gap_from(ST7920_GAP_MIN_NS);
    const u32 switch_ns = gap_from(byte_ns);
    return make_timing(ST7920_TIMING_CUSTOM, byte_ns, switch_ns, gap_from(byte_ns));
}

void change_something(Screen& screen, Random& random) {
    int error = 0;
    switch (random.below(10)) {
        case 0:
        case 1:
            error = screen.request(ST7920_IOC_SET_TEXT, random_text(screen, random));
            break;
        case 2:
            error = screen.request(ST7920_IOC_SET_PIXELS, random_pixels(screen, random));
            break;
        case 3:
            screen.glyphs[random.below(std::size(screen.glyphs))] ^= random.between(1, 0xFFFF);
            break;
        case 4:
            if ((screen.info.features & ST7920_FEATURE_ICONS) != 0) {
                screen.icons[random.below(ST7920_ICON_WORDS)] ^= random.between(1, 0xFFFF);
            }
            break;
        case 5:
            screen.framebuffer_on = random.one_in(8) ? 0 : 1;
            change_framebuffer(screen, random);
            break;
        case 6:
            write_something(screen, random);
            break;
        default:
            error = screen.request(ST7920_IOC_SET_MODES, random_modes(screen, random));
    }
    EXPECT_EQ(error, 0);
}

void change_everything(Screen& screen, Random& random) {
    for (int i = 0; i < 12; ++i) {
        EXPECT_EQ(screen.request(ST7920_IOC_SET_TEXT, random_text(screen, random)), 0);
    }
    fill_randomly(screen.glyphs, random);
    fill_randomly(screen.framebuffer, random);
    if ((screen.info.features & ST7920_FEATURE_ICONS) != 0) {
        fill_randomly(screen.icons, random);
    }
    screen.framebuffer_on = 1;

    st7920_modes modes = random_modes(screen, random);
    modes.mask = ST7920_MODE_REPAIR - 1;
    modes.planes = ST7920_PLANE_TEXT | ST7920_PLANE_FRAMEBUFFER | ST7920_PLANE_CANVAS;
    modes.power = ST7920_POWER_ON;
    EXPECT_EQ(screen.request(ST7920_IOC_SET_MODES, modes), 0);
}

}  // namespace st7920::test
