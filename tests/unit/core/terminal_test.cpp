// SPDX-License-Identifier: MIT
#include <algorithm>

#include "rig.hpp"

namespace st7920::test {
namespace {

using namespace std::string_literals;

// Writes `input`, with '^' for ESC, and checks that splitting it anywhere makes no difference.
Screen after_writing(std::string input, const Screen& start = Screen()) {
    std::ranges::replace(input, '^', '\x1B');
    Screen whole = start;
    const unsigned requests = whole.write(input);
    for (std::size_t cut = 1; cut < input.size(); ++cut) {
        Screen split = start;
        const unsigned first_requests = split.write(input.substr(0, cut));
        EXPECT_EQ(first_requests | split.write(input.substr(cut)), requests);
        EXPECT_TRUE(split == whole) << testing::PrintToString(input) << " split at " << cut;
    }
    Screen bytewise = start;
    for (const char byte : input) {
        bytewise.write({&byte, 1});
    }
    EXPECT_TRUE(bytewise == whole) << testing::PrintToString(input) << " byte by byte";
    return whole;
}

// The four rows of the glass, between bars.
std::string rows_after(const std::string& input, const Screen& start = Screen()) {
    Screen screen = after_writing(input, start);
    return screen.row(0) + '|' + screen.row(1) + '|' + screen.row(2) + '|' + screen.row(3);
}

TEST(Terminal, TextTakesTheGlassFromTheConsole) {
    EXPECT_EQ(rows_after("Hello\n"), "Hello|||");
    EXPECT_EQ(after_writing("Hello").modes.planes, ST7920_PLANE_TEXT);
}

TEST(Terminal, ControlCharacters) {
    EXPECT_EQ(rows_after("abc\b\bx"), "ax|||");
    EXPECT_EQ(rows_after("\bx"), "x|||");
    EXPECT_EQ(rows_after("abc\rx"), "xbc|||");
    EXPECT_EQ(rows_after("abc\r\t"), " bc|||");
    EXPECT_EQ(rows_after("abc\rx\ny"), "x|y||");
    EXPECT_EQ(rows_after("a\nb\nc\nd\ne"), "e|b|c|d");
    EXPECT_EQ(rows_after("a\nb\fc"), "c|||");
    EXPECT_EQ(rows_after("a\a\x0E"
                         "b"),
              "ab|||");
    EXPECT_EQ(rows_after("a\nb\nc", Screen({.panel = {192, 32}})), "c|b||");
}

TEST(Terminal, CarriageReturnAndLineFeedEndALineAsLineFeedDoes) {
    EXPECT_EQ(rows_after("one\r\ntwo\r\n"), "one|two||");
    EXPECT_EQ(rows_after("a long line\nmore^[Hone\r\r\n\r\n"), "one|||");
    EXPECT_EQ(rows_after("0123456789abcdefXYZ\r\ng"), "0123456789abcdef|g||");
    EXPECT_EQ(rows_after("abc\r^[Lk"), "|||");
    EXPECT_EQ(rows_after("abc\r^[H\n"), "|||");
}

TEST(Terminal, RowsDoNotWrap) {
    EXPECT_EQ(rows_after("0123456789abcdefXYZ\ng"), "0123456789abcdef|g||");
    EXPECT_EQ(rows_after("0123456789abcdefXYZ\bg"), "0123456789abcdeg|||");
    EXPECT_EQ(rows_after("0123456789abcde\xB0\xA1"), "0123456789abcde|||");
}

TEST(Terminal, WideCharactersAndGlyphsTakeAnAlignedPair) {
    EXPECT_EQ(rows_after("a\xB0\xA1\x03z"), "a \xB0\xA1\0\x06z|||"s);
    EXPECT_EQ(rows_after("\xB0\xA1\bx"), "x|||");
    EXPECT_EQ(rows_after("\xB0\xA1\rx"), "x|||");
    EXPECT_EQ(rows_after("\xB0x\xB0\ny"), "?x?|y||");
    EXPECT_EQ(rows_after("\xA4\x40", Screen({.rom = model::Rom::big5})), "\xA4\x40|||");
}

TEST(Terminal, EscapesThatMoveAndErase) {
    EXPECT_EQ(rows_after("a\nb^[2Jc"), "c|||");
    EXPECT_EQ(rows_after("ab\nc^[Hx"), "xb|c||");
    EXPECT_EQ(rows_after("abc^[Ll^[Llx"), "axc|||");
    EXPECT_EQ(rows_after("^[Ll^[Lrx"), " x|||");
    EXPECT_EQ(rows_after("abc^[Lx1;^[Lk"), "a|||");
    EXPECT_EQ(rows_after("^[Lx2y3;a^[Ly1;b^[Lx0;c"), "|c  b||  a");
    EXPECT_EQ(rows_after("^[Ly02x015;ab"), "||               a|");
}

TEST(Terminal, EscapesThatSetModes) {
    EXPECT_EQ(after_writing("^[Ld").modes.power, ST7920_POWER_BLANK);
    EXPECT_EQ(after_writing("^[Ld^[LD").modes.power, ST7920_POWER_ON);
    EXPECT_EQ(after_writing("^[LC^[LB^[Lb").modes.cursor, ST7920_CURSOR_UNDERLINE);
    EXPECT_EQ(after_writing("^[LC^[LB^[Lc").modes.cursor, ST7920_CURSOR_BLINK);
    EXPECT_EQ(after_writing("^[L-").modes.backlight, 0);
    EXPECT_EQ(after_writing("^[L-^[L+").modes.backlight, 1);
    EXPECT_EQ(after_writing("^[LL^[LL").modes.shift, 2);
    EXPECT_EQ(after_writing("^[LR").modes.shift, 15);
    EXPECT_EQ(after_writing("^[LR^[H").modes.shift, 0);
    EXPECT_TRUE(after_writing("abc^[LC^[LL^[Ld^[LI") == after_writing("\f"));
    EXPECT_TRUE(after_writing("^[LF^[Lf^[LN^[Ln") == Screen());
}

TEST(Terminal, EscapesThatAskTheCaller) {
    EXPECT_EQ(Screen().write("\x1B[L*"), ST7920_TERMINAL_FLASH);
    EXPECT_EQ(Screen().write("\x1B[LI"), ST7920_TERMINAL_REFRESH);
    EXPECT_EQ(Screen().write("plain"), 0);
}

TEST(Terminal, GlyphEscapeTakesSixteenRowsOrEightThatAreDoubled) {
    std::string escape = "^[LG3";
    for (int row = 0; row < 16; ++row) {
        escape += fmt::format("aB{:02x}", row);
    }
    const Screen large = after_writing(escape + ";");
    for (int row = 0; row < 16; ++row) {
        EXPECT_EQ(large.glyphs[48 + row], 0xAB00 + row);
    }
    const Screen small = after_writing("^[LG3811f;", large);
    EXPECT_EQ(std::vector<u16>(small.glyphs + 48, small.glyphs + 53),
              (std::vector<u16>{0xC003, 0xC003, 0x03FF, 0x03FF, 0}));
}

TEST(Terminal, BadEscapesAreDroppedWhole) {
    const Screen plain = after_writing("ab");
    for (const std::string& escape :
         {"^[31m"s, "^[1;32m"s, "^(B"s, "^c"s, "^[Lq"s, "^[Lx16;"s, "^[Ly8;"s, "^[Lx;"s,
          "^[Lx1z2;"s, "^[Lx4294967296;"s, "^[LG;"s, "^[LG4ff;"s, "^[LG0f;"s, "^[LG0fg;"s,
          "^[LG0" + std::string(62, 'f') + ";", "^[LG0" + std::string(66, 'f') + ";",
          "^[LG0" + std::string(320, 'f') + ";"}) {
        EXPECT_TRUE(after_writing("a" + escape + "b") == plain) << escape;
    }
    EXPECT_EQ(rows_after("a^[Lx3\nb"), "a|b||");
    EXPECT_EQ(rows_after("a^[Lx3^[Hb"), "b|||");
}

TEST(Terminal, EntryModeSteersTheCursor) {
    Screen backwards;
    backwards.modes.entry = ST7920_ENTRY_DECREMENT;
    EXPECT_EQ(rows_after("^[Lx4;a\xB0\xA1"
                         "bcdef",
                         backwards),
              "cb\xB0\xA1"
              "a|||");
    Screen following;
    following.modes.entry = ST7920_ENTRY_SHIFT;
    EXPECT_EQ(after_writing("abcde", following).modes.shift, 2);
}

TEST(Terminal, WritingOverATaggedCellErasesWhatWasDrawnThere) {
    Screen screen;
    ASSERT_EQ(screen.request(ST7920_IOC_SET_TEXT, st7920_text{0, 1, 1, {}, {' '}, {0xE9}}), 0);
    for (const int x : {7, 8, 15, 16}) {
        ASSERT_EQ(screen.set_dot(x, 15), 0);
    }
    screen.write("abc");
    EXPECT_EQ(screen.canvas[15 * 16], 0x0100);
    EXPECT_EQ(screen.canvas[15 * 16 + 1], 0x8000);
    EXPECT_EQ(screen.tags[1], 0);
}

}  // namespace
}  // namespace st7920::test
