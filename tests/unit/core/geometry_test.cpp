// SPDX-License-Identifier: MIT
#include <algorithm>

#include "rig.hpp"

namespace st7920::test {
namespace {

st7920_geometry geometry_of(model::Panel panel, u16 rotation = 0) {
    return {static_cast<u16>(panel.width), static_cast<u16>(panel.height), rotation};
}

TEST(Geometry, AcceptsThePanelsThatExistAndNoOthers) {
    for (int width = 0; width <= 512; ++width) {
        for (const int height : {0, 16, 32, 48, 64, 128}) {
            EXPECT_EQ(st7920_width_valid(width) && st7920_height_valid(width, height),
                      std::ranges::count(model::all_panels, model::Panel{width, height}) == 1)
                << width << 'x' << height;
        }
    }
    for (unsigned degrees = 0; degrees <= 720; ++degrees) {
        EXPECT_EQ(st7920_rotation_valid(degrees),
                  degrees == 0 || degrees == 90 || degrees == 180 || degrees == 270);
    }
}

// The hidden half of the map is what a scroll by 32 brings into view.
TEST(Geometry, EachPixelIsWhereTheModelShowsIt) {
    Random random(14);
    for (const model::Panel panel : model::all_panels) {
        const st7920_geometry geo = geometry_of(panel);
        model::State state;
        state.ram = model::power_up_state(random.bits()).ram;
        u16 plane[ST7920_MAP_WORDS];
        memcpy(plane, state.ram.gdram.data(), sizeof plane);
        for (const int page : {0, 1}) {
            state.modes = {.graphics = true, .scroll = static_cast<u8>(32 * page)};
            model::Glass expected(panel);
            for (int y = 0; y < panel.height; ++y) {
                for (int x = 0; x < panel.width; ++x) {
                    expected.set_dot(x, y,
                                     st7920_get_pixel(&geo, plane, x, y + page * panel.height));
                }
            }
            EXPECT_TRUE(render(state, {.panel = panel}) == expected) << panel.width;
        }
    }
}

TEST(Geometry, TextRowsStartWhereModulesHaveThem) {
    const st7920_geometry folded = geometry_of({128, 64});
    const st7920_geometry flat = geometry_of({192, 32});
    const unsigned folded_words[] = {0x00, 0x10, 0x08, 0x18, 0x20, 0x30, 0x28, 0x38};
    for (unsigned row = 0; row < 8; ++row) {
        EXPECT_EQ(st7920_cell_index(&folded, row, 5), 2 * folded_words[row] + 5);
    }
    for (unsigned row = 0; row < 4; ++row) {
        EXPECT_EQ(st7920_cell_index(&flat, row, 31), 2 * 0x10 * row + 31);
    }
}

// A panel that is turned counter-clockwise has its own top right corner at the reader's top left.
TEST(Geometry, RotationTurnsTheViewAgainstThePanel) {
    struct Case {
        u16 rotation;
        unsigned view_width;
        std::pair<unsigned, unsigned> third_dot_of_top_row;
    };
    for (const Case& turn : {Case{0, 192, {2, 0}}, Case{90, 32, {191, 2}},
                             Case{180, 192, {189, 31}}, Case{270, 32, {0, 29}}}) {
        const st7920_geometry geo = geometry_of({192, 32}, turn.rotation);
        const st7920_point at = st7920_view_to_map(&geo, 2, 0);
        EXPECT_EQ(std::pair(at.x, at.y), turn.third_dot_of_top_row) << turn.rotation;
        EXPECT_EQ(st7920_view_width(&geo), turn.view_width);
        EXPECT_EQ(st7920_view_height(&geo), 192 + 32 - turn.view_width);
    }
}

}  // namespace
}  // namespace st7920::test
