// SPDX-License-Identifier: MIT
#include "rig.hpp"

namespace st7920::test {
namespace {

using namespace std::string_literals;

// Makes one thing wrong in an argument that is otherwise accepted.
template <typename Argument, typename Spoil>
void expect_refusal(unsigned command, Argument argument, Spoil spoil, int error = -EINVAL) {
    Screen screen({.revision = model::Revision::c2});
    const Screen before = screen;
    ASSERT_EQ(Screen(before).request(command, Argument(argument)), 0);
    spoil(argument);
    EXPECT_EQ(screen.request(command, argument), error);
    EXPECT_TRUE(screen == before);
}

#define EXPECT_REFUSED(command, argument, change)                     \
    {                                                                 \
        SCOPED_TRACE(#change);                                        \
        expect_refusal(command, argument, [](auto& arg) { change; }); \
    }

TEST(Request, TextOutsideTheMapIsRefused) {
    const st7920_text text{7, 14, 2, {}, {'a', 'b', 'c'}, {}};
    for (const unsigned command : {ST7920_IOC_SET_TEXT, ST7920_IOC_GET_TEXT}) {
        EXPECT_REFUSED(command, text, arg.row = 8);
        EXPECT_REFUSED(command, text, arg.column = 255);
        EXPECT_REFUSED(command, text, arg.count = 0);
        EXPECT_REFUSED(command, text, arg.count = 3);
        EXPECT_REFUSED(command, text, arg.count = 255);
        EXPECT_REFUSED(command, text, arg.reserved[4] = 1);
    }
}

// Changes a little of everything.
st7920_scene busy_scene() {
    st7920_scene scene{};
    scene.parts = ST7920_SCENE_ICONS | ST7920_SCENE_TIMING | 0b0100;
    scene.modes.mask = ST7920_MODE_SCROLL;
    scene.modes.scroll = 9;
    scene.timing.profile = ST7920_TIMING_FAST;
    scene.icons.words[3] = 0x8001;
    scene.glyphs[1][0] = scene.glyphs[2][5] = 0x1234;
    std::fill_n(scene.codes, ST7920_SCENE_CELLS, 'x');
    scene.cell_mask[1] = 0x01;  // the last of row 0
    scene.cell_mask[2] = 0x80;  // the first of row 1
    scene.tags[16] = 7;
    std::fill_n(scene.dots, ST7920_MAP_BYTES, 0xff);
    scene.dot_mask[40 * 16 + 3] = 0x18;
    return scene;
}

TEST(Request, ASceneDoesWhatTheSingleRequestsDo) {
    Screen whole({.revision = model::Revision::c2});
    Screen piecemeal = whole;
    const st7920_scene scene = busy_scene();
    ASSERT_EQ(whole.request(ST7920_IOC_SET_SCENE, st7920_scene(scene)), 0);

    piecemeal.request(ST7920_IOC_SET_MODES, st7920_modes(scene.modes));
    piecemeal.request(ST7920_IOC_SET_TIMING, st7920_timing(scene.timing));
    piecemeal.request(ST7920_IOC_SET_ICONS, st7920_icons(scene.icons));
    piecemeal.request(ST7920_IOC_SET_GLYPH, st7920_glyph{2, 0, {0, 0, 0, 0, 0, 0x1234}});
    piecemeal.request(ST7920_IOC_SET_TEXT, st7920_text{0, 15, 1, {}, {'x'}, {}});
    piecemeal.request(ST7920_IOC_SET_TEXT, st7920_text{1, 0, 1, {}, {'x'}, {7}});
    piecemeal.request(ST7920_IOC_SET_PIXELS,
                      st7920_pixels{ST7920_PLANE_CANVAS, 27, 40, 2, 1, 0, {0xc0}});
    EXPECT_TRUE(whole == piecemeal);

    st7920_scene copy{};
    Screen other({.revision = model::Revision::c2});
    ASSERT_EQ(whole.request(ST7920_IOC_GET_SCENE, copy), 0);
    ASSERT_EQ(other.request(ST7920_IOC_SET_SCENE, copy), 0);
    EXPECT_TRUE(other == whole);
}

TEST(Request, ASceneWithOneBadPartChangesNothing) {
    constexpr unsigned command = ST7920_IOC_SET_SCENE;
    EXPECT_REFUSED(command, busy_scene(), arg.parts |= 0x40);
    EXPECT_REFUSED(command, busy_scene(), arg.reserved[6] = 1);
    EXPECT_REFUSED(command, busy_scene(), arg.modes.scroll = 64);
    EXPECT_REFUSED(command, busy_scene(), arg.timing.profile = 4);
    EXPECT_REFUSED(command, busy_scene(), arg.icons.reserved = 1);
    expect_refusal(
        command, busy_scene(), [](st7920_scene& scene) { scene.codes[16] = 0xd6; }, -EILSEQ);
    EXPECT_EQ(Screen().request(command, busy_scene()), -EOPNOTSUPP);
}

TEST(Request, TextThatTheRomCannotShowIsRefused) {
    const Screen blank;
    Screen screen;
    for (const std::string& codes : {"ab\x01"s, "a\xB0\xA1"s, "ab\xB0"s, "\xB0 "s, "\xA1\x40"s,
                                     "\xF8\xA1"s, "\0\x01"s, "\0\x08"s, "a\0\0"s}) {
        EXPECT_EQ(screen.set_text(0, 0, codes), -EILSEQ) << testing::PrintToString(codes);
    }
    EXPECT_EQ(screen.set_text(0, 1, "\xB0\xA1"), -EILSEQ);
    EXPECT_TRUE(screen == blank);
    EXPECT_EQ(Screen({.rom = model::Rom::big5}).set_text(0, 0, "\xA1\x40"), 0);
    EXPECT_EQ(Screen({.rom = model::Rom::big5}).set_text(0, 0, "\xD7\x60"), -EILSEQ);
    EXPECT_EQ(Screen({.rom = model::Rom::other}).set_text(0, 0, "\x81\x40"), 0);
}

TEST(Request, NoHalfOfAWideCharacterIsLeft) {
    Screen screen;
    const auto overwrite = [&](int column, std::string_view codes) {
        EXPECT_EQ(screen.set_text(2, 0, "\xB0\xA1\0\x02\xB0\xA2"s), 0);
        EXPECT_EQ(screen.set_text(2, column, codes), 0);
        return screen.row(2);
    };
    EXPECT_EQ(overwrite(0, "x"), "x \0\x02\xB0\xA2"s);
    EXPECT_EQ(overwrite(3, "x"), "\xB0\xA1 x\xB0\xA2");
    EXPECT_EQ(overwrite(1, "wxyz"), " wxyz");
    EXPECT_EQ(overwrite(2, "xy"), "\xB0\xA1xy\xB0\xA2");
}

TEST(Request, GlyphsAndIconsAreChecked) {
    for (const unsigned command : {ST7920_IOC_SET_GLYPH, ST7920_IOC_GET_GLYPH}) {
        EXPECT_REFUSED(command, (st7920_glyph{3, 0, {1}}), arg.slot = 4);
        EXPECT_REFUSED(command, (st7920_glyph{3, 0, {1}}), arg.reserved = 1);
    }
    EXPECT_REFUSED(ST7920_IOC_SET_ICONS, (st7920_icons{{1}, 0}), arg.reserved = 1);
}

TEST(Request, PixelsOutsideTheMapAreRefused) {
    const st7920_pixels pixels{ST7920_PLANE_CANVAS, 120, 120, 8, 8, 0, {0xFF}};
    for (const unsigned command : {ST7920_IOC_SET_PIXELS, ST7920_IOC_GET_PIXELS}) {
        EXPECT_REFUSED(command, pixels, arg.plane = ST7920_PLANE_TEXT);
        EXPECT_REFUSED(command, pixels, arg.x = 121);
        EXPECT_REFUSED(command, pixels, arg.y = 0xFFFF);
        EXPECT_REFUSED(command, pixels, arg.width = 0);
        EXPECT_REFUSED(command, pixels, arg.width = 0xFFF0);
        EXPECT_REFUSED(command, pixels, arg.height = 0);
        EXPECT_REFUSED(command, pixels, arg.height = 9);
        EXPECT_REFUSED(command, pixels, arg.reserved = 1);
    }
    EXPECT_REFUSED(ST7920_IOC_SET_PIXELS, pixels, arg.plane = ST7920_PLANE_FRAMEBUFFER);
}

TEST(Request, OneBadModeRefusesThemAll) {
    constexpr unsigned command = ST7920_IOC_SET_MODES;
    const st7920_modes largest{
        0x7FFF, ST7920_REPAIR_MAX_MS, 7, 3, 1, 3, 7, 15, 3, 15, 63, 15, 2, 1, 2, 5, 7, {}};
    for (u8 st7920_modes::*field :
         {&st7920_modes::planes, &st7920_modes::power, &st7920_modes::backlight,
          &st7920_modes::cursor, &st7920_modes::row, &st7920_modes::column, &st7920_modes::entry,
          &st7920_modes::shift, &st7920_modes::scroll, &st7920_modes::reverse,
          &st7920_modes::convert, &st7920_modes::invert, &st7920_modes::encoding,
          &st7920_modes::saved_planes, &st7920_modes::saved_return}) {
        expect_refusal(command, largest, [&](st7920_modes& modes) { ++(modes.*field); });
    }
    EXPECT_REFUSED(command, largest, ++arg.mask);
    EXPECT_REFUSED(command, largest, ++arg.repair_ms);
    EXPECT_REFUSED(command, largest, arg.repair_ms = ST7920_REPAIR_MIN_MS - 1);
    EXPECT_REFUSED(command, largest, arg.reserved[8] = 1);
}

TEST(Request, ModesOutsideTheMaskAreIgnored) {
    Screen screen;
    st7920_modes modes{
        ST7920_MODE_SCROLL, 1, 99, 99, 99, 99, 99, 99, 99, 99, 9, 99, 99, 99, 99, 0, 0, {}};
    ASSERT_EQ(screen.request(ST7920_IOC_SET_MODES, modes), 0);
    Screen expected;
    expected.modes.scroll = 9;
    EXPECT_TRUE(screen == expected);
}

TEST(Request, AWholeSceneDrawsOnlyOnThePlanesThatItChanges) {
    Screen screen;
    st7920_scene scene{};
    const auto planes = [&] {
        return st7920_request_planes(&screen, ST7920_IOC_SET_SCENE, &scene);
    };
    ASSERT_EQ(screen.request(ST7920_IOC_GET_SCENE, scene), 0);
    EXPECT_EQ(planes(), 0);
    scene.codes[ST7920_SCENE_CELLS - 1] = 'x';
    EXPECT_EQ(planes(), ST7920_PLANE_TEXT);
    ASSERT_EQ(screen.request(ST7920_IOC_SET_SCENE, scene), 0);
    scene.dots[ST7920_MAP_BYTES - 1] = 1;
    EXPECT_EQ(planes(), ST7920_PLANE_CANVAS);
    scene.cell_mask[0] = 0;
    EXPECT_EQ(planes(), ST7920_PLANE_TEXT | ST7920_PLANE_CANVAS);
}

TEST(Request, BadTimingIsRefused) {
    const st7920_timing timing = make_timing(ST7920_TIMING_FAST);
    EXPECT_REFUSED(ST7920_IOC_SET_TIMING, timing, arg.profile = ST7920_TIMING_CUSTOM);
    EXPECT_REFUSED(ST7920_IOC_SET_TIMING, timing, arg.profile = ST7920_TIMING_CUSTOM + 1);
    EXPECT_REFUSED(ST7920_IOC_SET_TIMING, timing, arg.reserved[3] = 1);
}

TEST(Request, MissingFeaturesAndUnknownCommandsSaySo) {
    Screen screen;
    EXPECT_EQ(screen.request(ST7920_IOC_SET_ICONS, st7920_icons{}), -EOPNOTSUPP);
    EXPECT_EQ(screen.request(ST7920_IOC_GET_ICONS, st7920_icons{}), -EOPNOTSUPP);
    EXPECT_EQ(screen.set_mode(ST7920_MODE_POWER, &st7920_modes::power, ST7920_POWER_SLEEP),
              -EOPNOTSUPP);
    EXPECT_EQ(screen.request(ST7920_IOC_SYNC, 0), -ENOTTY);
    EXPECT_TRUE(screen == Screen());
}

// `query` starts with garbage wherever GET is to fill it in.
template <typename Argument>
void expect_round_trip(unsigned set, unsigned get, Argument value, std::size_t query_bytes) {
    Screen screen({.revision = model::Revision::c2});
    Argument query;
    memset(&query, 0xA5, sizeof query);
    memcpy(&query, &value, query_bytes);
    ASSERT_EQ(screen.request(set, value), 0);
    ASSERT_EQ(screen.request(get, query), 0);
    EXPECT_EQ(memcmp(&query, &value, sizeof value), 0) << "command " << _IOC_NR(get);
}

TEST(Request, GetGivesWhatSetTookAndZeroesTheRest) {
    expect_round_trip(ST7920_IOC_SET_TEXT, ST7920_IOC_GET_TEXT,
                      st7920_text{5, 3, 3, {}, {'a', 0, 6}, {0xE9, 0, 7}},
                      offsetof(st7920_text, codes));
    expect_round_trip(ST7920_IOC_SET_GLYPH, ST7920_IOC_GET_GLYPH, st7920_glyph{2, 0, {1, 2, 3}},
                      offsetof(st7920_glyph, rows));
    expect_round_trip(ST7920_IOC_SET_ICONS, ST7920_IOC_GET_ICONS, st7920_icons{{1, 2, 3}, 0}, 0);
    expect_round_trip(ST7920_IOC_SET_PIXELS, ST7920_IOC_GET_PIXELS,
                      st7920_pixels{ST7920_PLANE_CANVAS, 13, 31, 9, 2, 0, {0x12, 0x80, 0x34, 0}},
                      offsetof(st7920_pixels, bits));
    expect_round_trip(ST7920_IOC_SET_MODES, ST7920_IOC_GET_MODES,
                      st7920_modes{0x1FFF, 0, 5, 1, 0, 2, 6, 7, 3, 8, 9, 10, 2, 1, 1, 0, 0, {}}, 0);
    expect_round_trip(ST7920_IOC_SET_TIMING, ST7920_IOC_GET_TIMING,
                      make_timing(ST7920_TIMING_CUSTOM, 11'000, 22'000, 33'000), 0);
}

TEST(Request, InfoDescribesThePanel) {
    st7920_info info{};
    ASSERT_EQ(Screen({.panel = {192, 32}}).request(ST7920_IOC_GET_INFO, info), 0);
    EXPECT_EQ(info.abi_version, ST7920_ABI_VERSION);
    EXPECT_EQ(std::pair(info.map_width, info.map_height), (std::pair<u16, u16>(256, 64)));
    EXPECT_EQ(std::pair(info.width_mm, info.height_mm), (std::pair<u16, u16>(81, 16)));
}

}  // namespace
}  // namespace st7920::test
