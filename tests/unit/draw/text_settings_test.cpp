// SPDX-License-Identifier: MIT
#include <st7920/text.hpp>

#include "on_panel.hpp"

namespace st7920 {
namespace {

class SettingsOnPanel : public OnPanel {
protected:
    Bitmap after(const std::function<void(Display&)>& draw) {
        Display display = open_panel();
        erase_all(display);
        draw(display);
        display.commit();
        return display.glass();
    }
};

TEST_P(SettingsOnPanel, TheySayAllThatTheOptionsDidAndACopyIsItsOwn) {
    const Font font = Font::named("5x8");
    const TextOptions options = {.row = 1,
                                 .column = 2,
                                 .font = &font,
                                 .x = 3,
                                 .y = -2,
                                 .align = Align::right,
                                 .wrap = true,
                                 .invert = true,
                                 .inverted_row = 1,
                                 .glyphs = {{U'@', 0}}};
    TextSettings settings;
    settings.set_row(1)
        .set_column(2)
        .set_font("5x8")
        .set_position(3, -2)
        .set_align(Align::right)
        .set_wrap(true)
        .set_invert(true)
        .set_inverted_row(1)
        .set_glyph(U'@', 0);
    TextSettings copy = settings;
    copy.set_row(0);

    const char* const text = "one two @ three four five six";
    const Bitmap released = after([&](Display& display) { draw_text(display, text, options); });
    EXPECT_EQ(after([&](Display& display) { draw_text(display, text, settings); }), released);
    EXPECT_NE(after([&](Display& display) { draw_text(display, text, copy); }), released);
}

TEST_P(SettingsOnPanel, BracesStillMeanTheOptions) {
    const Bitmap plain = after([](Display& display) { draw_text(display, "Hi", TextSettings()); });
    EXPECT_EQ(after([](Display& display) { draw_text(display, "Hi", {}); }), plain);
    EXPECT_EQ(after([](Display& display) { draw_text(display, U"Hi", {}, {}); }), plain);
    EXPECT_NE(after([](Display& display) { draw_text(display, "Hi", {.row = 1}); }), plain);
}

INSTANTIATE_TEST_SUITE_P(, SettingsOnPanel, testing::Values(0));

}  // namespace
}  // namespace st7920
