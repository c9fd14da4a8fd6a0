// SPDX-License-Identifier: MIT
#include "rig.hpp"

namespace st7920::test {
namespace {

TEST(Showing, OnlyAFramebufferThatWasNotHiddenOnPurposeComesBack) {
    constexpr u32 choose = ST7920_MODE_PLANES;
    constexpr u32 borrow = ST7920_MODE_PLANES | ST7920_MODE_GIVE_WAY;
    Screen screen;
    const auto gives_way_after = [&screen](u32 mask, u8 planes) {
        EXPECT_EQ(screen.set_mode(mask, &st7920_modes::planes, planes), 0);
        return screen.gives_way != 0;
    };
    EXPECT_TRUE(gives_way_after(borrow, ST7920_PLANE_TEXT));
    EXPECT_TRUE(gives_way_after(borrow, ST7920_PLANE_CANVAS));
    EXPECT_TRUE(gives_way_after(ST7920_MODE_SCROLL, 0));
    EXPECT_FALSE(gives_way_after(choose, ST7920_PLANE_CANVAS));
    EXPECT_FALSE(gives_way_after(borrow, ST7920_PLANE_TEXT));
    EXPECT_FALSE(gives_way_after(borrow, ST7920_PLANE_TEXT | ST7920_PLANE_FRAMEBUFFER));
    EXPECT_TRUE(gives_way_after(borrow, ST7920_PLANE_TEXT));
}

TEST(Showing, SavedPlanesStillGiveWayButOthersAreAChoice) {
    Screen screen;
    screen.modes.planes = ST7920_PLANE_FRAMEBUFFER | ST7920_PLANE_CANVAS;
    screen.write("x");
    const Screen before = screen;
    st7920_modes saved{};
    ASSERT_EQ(screen.request(ST7920_IOC_GET_MODES, saved), 0);

    st7920_modes edited = saved;
    edited.planes = ST7920_PLANE_CANVAS;
    st7920_modes chosen = saved;
    chosen.mask = ST7920_MODE_PLANES;
    for (st7920_modes modes : {edited, chosen}) {
        ASSERT_EQ(screen.request(ST7920_IOC_SET_MODES, modes), 0);
        EXPECT_EQ(screen.gives_way, 0);
        ASSERT_EQ(screen.request(ST7920_IOC_SET_MODES, saved), 0);
        EXPECT_TRUE(screen == before);
    }
}

TEST(Showing, AFrontScreenIsLitAndEmptyWhateverIsBeneathIt) {
    st7920_panel panel = Screen().panel;
    panel.shared.modes.power = ST7920_POWER_STANDBY;
    panel.shared.modes.backlight = 0;
    panel.shared.modes.scroll = 9;
    panel.shared.glyphs[0] = panel.shared.canvas[0] = 1;
    EXPECT_EQ(st7920_shown_screen(&panel), &panel.shared);

    st7920_screen front;
    st7920_front_init(&front, &panel);
    panel.front = &front;
    const st7920_screen& shown = *st7920_shown_screen(&panel);
    EXPECT_FALSE(st7920_screen_is_blanked(&shown));
    EXPECT_EQ(shown.modes.backlight, 1);
    EXPECT_EQ(shown.modes.scroll + shown.glyphs[0] + shown.canvas[0], 0);
}

TEST(Showing, WhatIsThePanelsIsTheSameFromEveryScreen) {
    st7920_panel panel = Screen().panel;
    st7920_screen front;
    st7920_front_init(&front, &panel);
    st7920_scene scene{};
    scene.parts = ST7920_SCENE_TIMING;
    scene.timing.profile = ST7920_TIMING_FAST;
    scene.modes.mask = ST7920_MODE_REPAIR | ST7920_MODE_CONVERT | ST7920_MODE_INVERT |
                       ST7920_MODE_ENCODING | ST7920_MODE_SCROLL;
    scene.modes.repair_ms = 2000;
    scene.modes.convert = scene.modes.invert = scene.modes.encoding = scene.modes.scroll = 1;
    ASSERT_EQ(st7920_request(&panel, &front, ST7920_IOC_SET_SCENE, &scene), 0);

    for (st7920_screen* screen : {&front, &panel.shared}) {
        ASSERT_EQ(st7920_request(&panel, screen, ST7920_IOC_GET_SCENE, &scene), 0);
        EXPECT_EQ(scene.timing.profile, ST7920_TIMING_FAST);
        EXPECT_EQ(scene.modes.repair_ms, 2000);
        EXPECT_EQ(scene.modes.convert + scene.modes.invert + scene.modes.encoding, 3);
        EXPECT_EQ(scene.modes.scroll, screen == &front ? 1 : 0);
    }
}

}  // namespace
}  // namespace st7920::test
