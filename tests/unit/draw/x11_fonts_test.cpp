// SPDX-License-Identifier: MIT
// Draws the characters of the installed X11 fonts, and compares with what FreeType finds in them.
#include <cstdlib>
#include <map>
#include <optional>
#include <string>

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BDF_H

#include <st7920/encoding.hpp>
#include <st7920/text.hpp>

#include "on_panel.hpp"

namespace st7920 {
namespace {

/// The character that a font means by a code, by iconv's tables the other way round.
std::optional<char32_t> character_for(FT_Face face, FT_ULong code) {
    static const std::map<std::string, std::string> sets = {{"GB2312.1980", "EUC-CN"},
                                                            {"JISX0208.1983", "EUC-JP"},
                                                            {"KSC5601.1987", "EUC-KR"},
                                                            {"JISX0201.1976", "SHIFT_JIS"}};
    const char* part = nullptr;
    const char* registry = nullptr;
    FT_Get_BDF_Charset_ID(face, &part, &registry);
    const auto set = sets.find(registry != nullptr ? registry : "");
    if (set == sets.end()) {
        return static_cast<char32_t>(code);
    }
    const std::string bytes = code > 0xFF ? std::string{static_cast<char>(code >> 8 | 0x80),
                                                        static_cast<char>(code | 0x80)}
                                          : std::string{static_cast<char>(code)};
    const std::u32string text = decode_leniently(bytes, set->second);
    return text.size() == 1 && text[0] != U'\uFFFD' ? std::optional(text[0]) : std::nullopt;
}

Bitmap trimmed_dots(const Bitmap& dots) {
    return dots.cropped(dots.inked_area());
}

Bitmap dots_of(const FT_Bitmap& glyph) {
    Bitmap dots(static_cast<int>(glyph.width), static_cast<int>(glyph.rows));
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; x < dots.width(); ++x) {
            dots.set(x, y, (glyph.buffer[y * glyph.pitch + x / 8] & 0x80 >> x % 8) != 0);
        }
    }
    return trimmed_dots(dots);
}

/// Not a control, a blank or one that text turns into another, as it does Ω for the ohm. Those are
/// drawn by the font itself.
bool is_text(char32_t character) {
    const bool is_shaped = (character >= 0x0590 && character <= 0x08FF) || character == U' ';
    return !is_shaped && character > U' ' &&
           normalize_text({&character, 1}) == std::u32string{character};
}

using X11Fonts = OnPanel;

TEST_P(X11Fonts, EachCharacterIsDrawnWithEveryDot) {
    // Only "make test-all" takes more than those that reach outside their box, and a sample.
    const char* const effort = std::getenv("ST7920_TESTS");
    const int one_in = effort != nullptr && std::string(effort) == "all" ? 1 : 50;
    Display display = open_panel();
    FT_Library library = nullptr;
    ASSERT_EQ(FT_Init_FreeType(&library), 0);
    int count = 0;
    int reaching = 0;
    for (const auto& [kind, name] : installed_fonts()) {
        FT_Face face = nullptr;
        if (kind != InstalledFont::Kind::x11 ||
            FT_New_Face(library, ("/usr/share/fonts/X11/misc/" + name + ".pcf.gz").c_str(), 0,
                        &face) != 0) {
            continue;
        }
        const Font font = Font::named(name);
        FT_Set_Charmap(face, face->charmaps[0]);
        FT_Select_Size(face, 0);
        FT_UInt index = 0;
        for (FT_ULong code = FT_Get_First_Char(face, &index); index != 0;
             code = FT_Get_Next_Char(face, code, &index)) {
            FT_Load_Glyph(face, index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO);
            const FT_GlyphSlotRec& slot = *face->glyph;
            const int top = font.ascent() - slot.bitmap_top;
            const bool reaches =
                std::min(top, slot.bitmap_left) < 0 ||
                top + static_cast<int>(slot.bitmap.rows) > font.height() ||
                slot.bitmap_left + static_cast<int>(slot.bitmap.width) > slot.advance.x >> 6;
            if (++count % one_in != 0 && !reaches) {
                continue;
            }
            const std::optional<char32_t> character = character_for(face, code);
            const Bitmap expected = dots_of(slot.bitmap);
            if (!character || !expected.any()) {
                continue;
            }
            reaching += reaches ? 1 : 0;
            Bitmap drawn(256, 256);
            // A few of Open Look's pictures are higher than any panel.
            if (is_text(*character) && expected.height() <= 64) {
                const Align align = count % 2 == 0 ? Align::left : Align::right;
                TextSettings settings = TextSettings().set_font(font);
                display.clear_canvas();
                draw_text(display, std::u32string{*character},
                          count % 3 == 0 ? settings.set_align(align) : settings);
                drawn = display.canvas();
            } else {
                font.draw(drawn, 96, 96, *character);
            }
            EXPECT_TRUE(trimmed_dots(drawn) == expected) << name << " " << std::hex << code;
        }
        FT_Done_Face(face);
    }
    FT_Done_FreeType(library);
    EXPECT_GT(count, 100'000);
    EXPECT_GT(reaching, 500);
}

INSTANTIATE_TEST_SUITE_P(Upright, X11Fonts, testing::Values(0));

}  // namespace
}  // namespace st7920
