// SPDX-License-Identifier: MIT
#include "display/recollection.hpp"

#include "backend/description.hpp"
#include "support.hpp"

namespace st7920::test {
namespace {

class Recollections : public testing::TestWithParam<Size> {
protected:
    [[nodiscard]] static st7920_screen empty() {
        const st7920_info info = described(default_panel(), {.size = GetParam()});
        st7920_screen screen;
        st7920_screen_init(&screen, &info);
        return screen;
    }

    // Sets some cells from the `at`th on, and the `at`th byte of the canvas.
    static st7920_scene drawing(int at, std::string_view codes, u8 dots) {
        st7920_scene scene{};
        for (int cell = at; const char code : codes) {
            scene.codes[cell] = code;
            scene.cell_mask[cell / 8] |= 0x80 >> cell % 8;
            ++cell;
        }
        scene.dots[at] = dots;
        scene.dot_mask[at] = 0xff;
        return scene;
    }

    static st7920_screen with(st7920_screen screen, std::initializer_list<st7920_scene> scenes) {
        for (const st7920_scene& scene : scenes) {
            apply_scene(screen, scene);
        }
        return screen;
    }

    static void expect_same(const st7920_screen& found, const st7920_screen& expected) {
        EXPECT_THAT(found.codes, testing::ElementsAreArray(expected.codes));
        EXPECT_THAT(found.canvas, testing::ElementsAreArray(expected.canvas));
    }
};

TEST_P(Recollections, AnEmptyPanelGetsAllAndAnotherOnlyWhatIsStillItsOwn) {
    const st7920_scene label = drawing(2, "ab", 0x0f);
    const st7920_scene own = drawing(50, "\xd6\xd0", 0xf0);
    const st7920_scene overdrawn = drawing(100, "xy", 0x0f);
    const st7920_scene anothers = drawing(100, "zz", 0x00);
    Recollection recollection(with(empty(), {label}));
    recollection.add(own, true);
    recollection.add(overdrawn, true);
    recollection.see(with(recollection.screen(), {anothers}));
    EXPECT_FALSE(recollection.has_untaken());

    expect_same(with(empty(), {recollection.replacement_for(empty())}),
                with(empty(), {label, own, anothers}));
    const st7920_screen found = with(empty(), {drawing(100, "12", 0x3c)});
    expect_same(with(found, {recollection.replacement_for(found)}), with(found, {own}));
}

TEST_P(Recollections, WhatThePanelMissedAddsUp) {
    const st7920_scene wide = drawing(34, "\xd6\xd0", 0xff);
    const st7920_scene cutting_it = drawing(35, "x", 0x81);
    Recollection recollection(empty());
    recollection.add(drawing(2, "ab", 0x0f), true);
    recollection.add(wide, false);
    recollection.add(cutting_it, false);

    const st7920_screen found = with(empty(), {drawing(2, "cd", 0xf0)});
    expect_same(with(found, {recollection.untaken()}), with(found, {wide, cutting_it}));
    recollection.settle();
    expect_same(with(found, {recollection.untaken()}), found);

    // Another program has drawn over this, unseen.
    const st7920_scene again = drawing(2, "ab", 0x0f);
    recollection.add(again, false);
    expect_same(with(found, {recollection.untaken()}), with(found, {again}));
    recollection.disown();
    expect_same(with(found, {recollection.untaken(), recollection.replacement_for(found)}), found);
}

INSTANTIATE_TEST_SUITE_P(, Recollections, testing::Values(Size{128, 64}, Size{192, 32}));

}  // namespace
}  // namespace st7920::test
