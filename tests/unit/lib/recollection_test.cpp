// SPDX-License-Identifier: MIT
#include "display/recollection.hpp"

#include "backend/description.hpp"
#include "support.hpp"

namespace st7920::test {
namespace {

class Recollections : public testing::TestWithParam<Size> {
protected:
    [[nodiscard]] static st7920_panel empty() {
        const st7920_info info = described(default_panel(), {.size = GetParam()});
        st7920_panel panel;
        st7920_panel_init(&panel, &info);
        return panel;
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

    static st7920_panel with(st7920_panel panel, std::initializer_list<st7920_scene> scenes) {
        for (const st7920_scene& scene : scenes) {
            apply_scene(panel, scene);
        }
        return panel;
    }

    static void expect_same(const st7920_panel& found, const st7920_panel& expected) {
        EXPECT_THAT(found.shared.codes, testing::ElementsAreArray(expected.shared.codes));
        EXPECT_THAT(found.shared.canvas, testing::ElementsAreArray(expected.shared.canvas));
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
    recollection.see(with(recollection.panel(), {anothers}));
    EXPECT_FALSE(recollection.has_untaken());

    expect_same(with(empty(), {recollection.replacement_for(empty())}),
                with(empty(), {label, own, anothers}));
    const st7920_panel found = with(empty(), {drawing(100, "12", 0x3c)});
    expect_same(with(found, {recollection.replacement_for(found)}), with(found, {own}));
}

TEST_P(Recollections, WhatThePanelMissedAddsUp) {
    const st7920_scene wide = drawing(34, "\xd6\xd0", 0xff);
    const st7920_scene cutting_it = drawing(35, "x", 0x81);
    Recollection recollection(empty());
    recollection.add(drawing(2, "ab", 0x0f), true);
    recollection.add(wide, false);
    recollection.add(cutting_it, false);

    const st7920_panel found = with(empty(), {drawing(2, "cd", 0xf0)});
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
