// SPDX-License-Identifier: MIT
#include <st7920/shapes.hpp>

#include <random>

#include <st7920/image.hpp>
#include <st7920/text.hpp>

#include "on_panel.hpp"

namespace st7920 {
namespace {

class ShapesOnPanel : public OnPanel {
protected:
    int below(int limit) { return static_cast<int>(random_() % limit); }

    Rect any_box(Size view) {
        const int x = below(view.width);
        const int y = below(view.height);
        return {x, y, 1 + below(view.width - x), 1 + below(view.height - y)};
    }

    /// Characters of the ROM, drawn ones, a glyph and an inverted row.
    void write_text(Display& display) {
        Bitmap glyph(glyph_size, glyph_size);
        glyph.fill({2, 3, 11, 9}, true);
        display.set_glyph(1, glyph);
        for (int row = 0; row < 4; ++row) {
            draw_text(display, "a中é@한♥W文字mm",
                      {.row = row, .column = below(3), .invert = row == 2, .glyphs = {{U'@', 1}}});
        }
    }

private:
    std::mt19937 random_ = std::mt19937(GetParam());
};

TEST_P(ShapesOnPanel, OverAnyTextTheyChangeTheirOwnDotsAndNoOthers) {
    Display display = open_panel();
    const Font font = Font::for_size(8);
    for (int round = 0; round < 40; ++round) {
        if (round % 4 == 0) {
            write_text(display);
            display.commit();
        }
        Bitmap expected = display.glass();
        const Rect box = any_box(display.info().view);
        switch (below(5)) {
            case 0:
                fill_rect(display, box, Ink::set);
                expected.fill(box, true);
                break;
            case 1:
                fill_rect(display, box, Ink::invert);
                expected.invert(box);
                break;
            case 2:
                draw_line(display, {0, box.y}, {box.x, box.y}, Ink::clear);
                expected.fill({0, box.y, box.x + 1, 1}, false);
                break;
            case 3:
                erase_box(display, box);
                expected.fill(box, false);
                break;
            default:
                draw_text(display, " ", {.font = &font, .x = box.x, .y = box.y, .invert = true},
                          TextSettings().set_box({box.width, box.height}));
                expected.fill(box, true);
        }
        display.commit();
        ASSERT_EQ(display.glass(), expected) << "round " << round;
    }
}

TEST_P(ShapesOnPanel, ALineIsErasedFromEitherEnd) {
    Display display = open_panel();
    for (int round = 0; round < 50; ++round) {
        const Point from = {below(60), below(60)};
        const Point to = {below(200) - 50, below(200) - 50};
        draw_line(display, from, to);
        ASSERT_TRUE(display.canvas().get(from.x, from.y));
        draw_line(display, to, from, Ink::clear);
        ASSERT_FALSE(display.canvas().any());
    }
}

TEST_P(ShapesOnPanel, AFrameOfPixelsLandsUpright) {
    Display display = open_panel();
    const Size view = display.info().view;
    std::vector<std::uint8_t> pixels(4 * view.width * view.height);
    Bitmap expected(view.width, view.height);
    for (int dot = 0; dot < 50; ++dot) {
        const Rect place = any_box(view);
        pixels[4 * (place.y * view.width + place.x)] = 0xff;
        expected.set(place.x, place.y);
    }
    draw_frame(display, pixels);
    EXPECT_EQ(display.canvas(), expected);
    EXPECT_THROW(draw_frame(display, std::span(pixels).first(4)), UsageError);
}

INSTANTIATE_TEST_SUITE_P(Rotations, ShapesOnPanel, testing::Values(0, 90, 180, 270));

}  // namespace
}  // namespace st7920
