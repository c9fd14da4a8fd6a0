// SPDX-License-Identifier: MIT
#include "rig.hpp"

namespace st7920::test {
namespace {

// A few characters of GBK. The last is not in GB2312, and so not in the ROM.
u16 find_in_gbk(const void* /*table*/, u16 character) {
    const std::pair<char16_t, u16> known[] = {
        {u'中', 0xD6D0}, {u'文', 0xCEC4}, {u'°', 0xA1E3}, {u'國', 0x87F8}};
    for (const auto& [each, code] : known) {
        if (each == character) {
            return code;
        }
    }
    return 0;
}

struct Node : Screen {
    explicit Node(u8 encoding = ST7920_ENCODING_AUTO, model::Rom rom = model::Rom::gb)
        : Screen({.rom = rom}) {
        panel.encoding = encoding;
        terminal.find_wide = rom == model::Rom::gb ? find_in_gbk : nullptr;
    }

    std::string after(std::initializer_list<std::string_view> writes) {
        for (const std::string_view bytes : writes) {
            requests |= write(bytes);
        }
        return row(0);
    }

    unsigned requests = 0;
};

TEST(Encoding, WhatOnlyUtf8ExplainsIsUtf8) {
    EXPECT_EQ(Node().after({"中文\n"}), "\xD6\xD0\xCE\xC4");
    EXPECT_EQ(Node().after({"中"}), "\xD6\xD0");
    EXPECT_EQ(Node().after({"°中"}), "\xA1\xE3\xD6\xD0");
    EXPECT_EQ(Node().after({"\uFEFF♥e\u0301\u00A0⌂國😀"}),
              "\x03"
              "e \x7F??");
}

TEST(Encoding, WhatTheRomsEncodingExplainsStaysSo) {
    Node plain;
    EXPECT_EQ(plain.after({"\xD6\xD0\xCE\xC4"}), "\xD6\xD0\xCE\xC4");
    EXPECT_EQ(plain.requests, 0);

    Node both;
    EXPECT_EQ(both.after({"21°C"}),
              "21\xC2\xB0"
              "C");
    EXPECT_EQ(both.requests, ST7920_TERMINAL_AMBIGUOUS);

    EXPECT_EQ(Node(ST7920_ENCODING_ROM).after({"中!"}), "\xE4\xB8?!");
    EXPECT_EQ(Node(ST7920_ENCODING_AUTO, model::Rom::other).after({"中!"}), "中!");
}

TEST(Encoding, ACharacterMayBeSplitAcrossWrites) {
    EXPECT_EQ(Node().after({"文\xE4\xB8", "\xAD°"}), "\xCE\xC4\xD6\xD0\xA1\xE3");
    EXPECT_EQ(Node().after({"\xC2\xB0\xE4", "\xB8\xC2\xB0"}), "\xC2\xB0\xE4\xB8\xC2\xB0");
    EXPECT_EQ(Node(ST7920_ENCODING_UTF8).after({"\xE4", "\xB8", "\xAD"}), "\xD6\xD0");
}

TEST(Encoding, AnEscapeSelectsUtf8AtOnceAndAnotherEndsIt) {
    Node node;
    EXPECT_EQ(node.after({"\x1B%G°\x1B%@\xD6\xD0"}), "\xA1\xE3\xD6\xD0");
    EXPECT_EQ(node.requests, 0);
}

TEST(Encoding, BrokenUtf8ShowsAsMarksAndLosesNothingElse) {
    for (const char* broken : {"\x80", "\xC0", "\xFF", "\xE4\xB8", "\xF0\x9F\x98"}) {
        EXPECT_EQ(Node(ST7920_ENCODING_UTF8).after({"a", broken, "b"}), "a?b");
    }
    // Overlong, half of a UTF-16 pair, and past the end of Unicode
    for (const char* invalid : {"\xE0\x80\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80"}) {
        EXPECT_EQ(Node(ST7920_ENCODING_UTF8).after({"a", invalid, "b"}), "a??b");
    }
}

}  // namespace
}  // namespace st7920::test
