// SPDX-License-Identifier: MIT
#include <gtest/gtest.h>

#include <st7920/error.hpp>
#include <st7920/glyph.hpp>

namespace st7920 {
namespace {

Bitmap glyph_with(std::initializer_list<std::pair<int, int>> dots) {
    Bitmap glyph(glyph_size, glyph_size);
    for (const auto& [x, y] : dots) {
        glyph.set(x, y);
    }
    return glyph;
}

std::string complaint_about(std::u32string_view art) {
    try {
        glyph_from_art(art);
    } catch (const Error& error) {
        return error.what();
    }
    return "none";
}

TEST(GlyphArt, IgnoresLayoutAroundVisibleDots) {
    EXPECT_EQ(glyph_from_art(U"\n\t.#  \r\n\r\n\t#.\n\n\x1A"), glyph_with({{1, 0}, {0, 1}}));
}

TEST(GlyphArt, CountsSpacesAndBlankLinesWhenTheyAreTheDots) {
    EXPECT_EQ(glyph_from_art(U"\n  #\r\r #   \n"), glyph_with({{2, 1}, {1, 3}}));
}

TEST(GlyphArt, NamesWhatIsWrongAndWhere) {
    EXPECT_EQ(complaint_about(U"\n\n#................"),
              "the art has 17 dots in line 3; a glyph is at most 16 wide");
    EXPECT_EQ(complaint_about(std::u32string(16, U'\n') + U"#"),
              "the art has 17 rows; a glyph is at most 16 high");
    EXPECT_EQ(complaint_about(U"#\t#"),
              "the art has U+0009 at line 1, column 2; draw with '#' for on and '.' for off");
}

}  // namespace
}  // namespace st7920
