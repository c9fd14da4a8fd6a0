// SPDX-License-Identifier: MIT
#include "changes.hpp"

namespace st7920::test {
namespace {

// The glass as the ABI describes it, drawn dot by dot from what clients asked for.
class Painter {
public:
    explicit Painter(const Screen& screen)
        : width_(screen.info.map_width), canvas_(width_ * screen.info.map_height) {}

    void paint(const st7920_pixels& pixels) {
        for (int y = 0; y < pixels.height; ++y) {
            for (int x = 0; x < pixels.width; ++x) {
                const u8 byte = pixels.bits[y * ((pixels.width + 7) / 8) + x / 8];
                canvas_[(pixels.y + y) * width_ + pixels.x + x] = byte >> (7 - x % 8) & 1;
            }
        }
    }

    model::Glass glass(Rig& rig) const {
        const u8 planes = rig.screen.modes.planes;
        model::Glass glass(rig.board.panel);
        for (int row = 0; row < glass.height() / 16; ++row) {
            std::string codes = (planes & ST7920_PLANE_TEXT) != 0 ? rig.screen.row(row) : "";
            codes.resize(ST7920_TEXT_MAX, ' ');
            for (int pair = 0; pair < glass.width() / 16; ++pair) {
                const model::Glyph glyph = draw(rig, codes[2 * pair], codes[2 * pair + 1]);
                for (int y = 0; y < 16; ++y) {
                    glass.set_word(pair, 16 * row + y, glyph[y]);
                }
            }
        }
        for (int y = 0; y < glass.height(); ++y) {
            for (int x = 0; x < glass.width(); ++x) {
                const bool canvas =
                    (planes & ST7920_PLANE_CANVAS) != 0 && canvas_[y * width_ + x] != 0;
                const bool stripe = (planes & ST7920_PLANE_FRAMEBUFFER) != 0 && x % 8 == 7;
                glass.set_dot(x, y, glass.dot(x, y) != (canvas != stripe));
            }
        }
        return glass;
    }

private:
    static model::Glyph draw(Rig& rig, u8 left, u8 right) {
        const model::Font& font = model::stand_in_font();
        if (left == 0) {
            st7920_glyph glyph{right / 2U, 0, {}};
            EXPECT_EQ(rig.screen.request(ST7920_IOC_GET_GLYPH, glyph), 0);
            return std::to_array(glyph.rows);
        }
        if (left >= 0x80) {
            return font.full_width(rig.board.rom, left << 8 | right);
        }
        model::Glyph glyph = font.half_width(left);
        const model::Glyph second = font.half_width(right);
        for (int y = 0; y < 16; ++y) {
            glyph[y] |= second[y] >> 8;
        }
        return glyph;
    }

    int width_;
    std::vector<u8> canvas_;
};

TEST(Screen, TheGlassIsTheXorOfThePlanesThatAreOn) {
    Random random(17);
    for (const model::Panel panel : model::all_panels) {
        Rig rig({.panel = panel});
        Painter painter(rig.screen);
        memset(rig.screen.framebuffer, 0x01, sizeof rig.screen.framebuffer);
        for (u32 slot = 0; slot < ST7920_GLYPH_SLOTS; ++slot) {
            const st7920_glyph glyph{slot, 0, {0xF00F, static_cast<u16>(random.bits())}};
            ASSERT_EQ(rig.screen.request(ST7920_IOC_SET_GLYPH, st7920_glyph(glyph)), 0);
        }
        for (u8 planes = 0; planes < 8; ++planes) {
            for (int i = 0; i < 4; ++i) {
                st7920_pixels pixels = random_pixels(rig.screen, random);
                painter.paint(pixels);
                ASSERT_EQ(rig.screen.request(ST7920_IOC_SET_PIXELS, pixels), 0);
                ASSERT_EQ(rig.screen.request(ST7920_IOC_SET_TEXT, random_text(rig.screen, random)),
                          0);
            }
            ASSERT_EQ(rig.screen.set_mode(ST7920_MODE_PLANES, &st7920_modes::planes, planes), 0);
            ASSERT_TRUE(rig.settles());
            EXPECT_TRUE(rig.chip.glass() == painter.glass(rig))
                << rig.board << ", planes " << int{planes};
        }
    }
}

TEST(Screen, EachModeReachesTheChip) {
    Rig rig;
    st7920_modes wanted{0x1FF,
                        0,
                        ST7920_PLANE_TEXT,
                        ST7920_POWER_ON,
                        1,
                        ST7920_CURSOR_BLINK,
                        2,
                        5,
                        ST7920_ENTRY_DECREMENT,
                        3,
                        40,
                        0b0110,
                        0,
                        0,
                        0,
                        0,
                        0,
                        {}};
    ASSERT_EQ(rig.screen.request(ST7920_IOC_SET_MODES, wanted), 0);
    ASSERT_TRUE(rig.settles());
    model::Modes modes = rig.chip.state().modes;
    modes.extended = modes.scroll_select = false;
    EXPECT_TRUE(modes == (model::Modes{.display = true,
                                       .blink = true,
                                       .increment = false,
                                       .scroll = 40,
                                       .shift = 3,
                                       .reversed = 0b0110}));
    EXPECT_EQ(rig.chip.state().counter.address, 0x0A);
}

TEST(Screen, EachPowerModeBlanksTheGlassAndLosesNothing) {
    Random random(18);
    for (const u8 power : {ST7920_POWER_BLANK, ST7920_POWER_STANDBY, ST7920_POWER_SLEEP}) {
        Rig rig({.revision = model::Revision::c2});
        change_everything(rig.screen, random);
        ASSERT_TRUE(rig.settles());
        const model::Glass picture = rig.chip.glass();

        ASSERT_EQ(rig.screen.set_mode(ST7920_MODE_POWER, &st7920_modes::power, power), 0);
        ASSERT_TRUE(rig.settles());
        EXPECT_EQ(rig.chip.glass().dots_on(), 0);
        EXPECT_EQ(rig.chip.state().modes.standby, power == ST7920_POWER_STANDBY);
        EXPECT_EQ(rig.chip.state().modes.sleep, power == ST7920_POWER_SLEEP);

        ASSERT_EQ(rig.screen.set_mode(ST7920_MODE_POWER, &st7920_modes::power, ST7920_POWER_ON), 0);
        ASSERT_TRUE(rig.settles());
        EXPECT_TRUE(rig.chip.glass() == picture);
    }
}

TEST(Screen, ABlankedConsoleLeavesWhatAProgramPutUp) {
    Rig rig;
    rig.screen.modes.planes = ST7920_PLANE_TEXT | ST7920_PLANE_FRAMEBUFFER | ST7920_PLANE_CANVAS;
    rig.screen.framebuffer[0] = 0xFFFF;
    rig.screen.framebuffer_on = 0;
    EXPECT_TRUE(st7920_screen_is_blanked(&rig.screen));

    Screen with_dot = rig.screen;
    ASSERT_EQ(with_dot.set_dot(3, 3), 0);
    EXPECT_FALSE(st7920_screen_is_blanked(&with_dot));

    ASSERT_EQ(rig.screen.set_text(0, 4, "A"), 0);
    ASSERT_TRUE(rig.settles());
    EXPECT_EQ(rig.chip.glass().word(0, 0), 0);
    EXPECT_GT(rig.chip.glass().dots_on(), 0);
}

}  // namespace
}  // namespace st7920::test
