// SPDX-License-Identifier: MIT
#include <st7920/encoding.hpp>

#include <gtest/gtest.h>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

using namespace std::string_view_literals;

std::u32string decode_bytewise(std::string_view bytes, const std::string& encoding = {}) {
    TextDecoder decoder(encoding);
    std::u32string text;
    for (const char& byte : bytes) {
        decoder.feed({&byte, 1}, text);
    }
    decoder.finish(text);
    return text;
}

TEST(TextDecoder, TakesInputThatIsSplitAnywhere) {
    EXPECT_EQ(decode_bytewise("\xEF\xBB\xBFé中😀"), U"é中😀");
    EXPECT_EQ(decode_bytewise("\xFF\xFE\xE9\x00\x3D\xD8\x00\xDE"sv), U"é😀");
    EXPECT_EQ(decode_bytewise("\xFF\xFE\0\0\xE9\0\0\0"sv), U"é");
    EXPECT_EQ(decode_bytewise("\xD6\xD0!", "GBK"), U"中!");
    EXPECT_EQ(decode_bytewise("\x1B$BCf\x1B(B!", "ISO-2022-JP"), U"中!");
}

TEST(TextDecoder, TakesCodesThatStandForTwoCharacters) {
    EXPECT_EQ(decode_text("\x88\x62!\x88\x62", "BIG5-HKSCS"), U"\u00CA\u0304!\u00CA\u0304");
}

TEST(TextDecoder, DoesNotMistakeAStrayZeroForUtf16) {
    EXPECT_EQ(decode_text("a\0"sv), U"a\0"sv);
    EXPECT_EQ(decode_text("one\0two\0"sv), U"one\0two\0"sv);
}

TEST(TextDecoder, RefusesHalfAByteOrderMark) {
    EXPECT_THROW(decode_text("\xEF\xBB"), Error);
}

TEST(NormalizeText, ComposesKoreanAndAccents) {
    EXPECT_EQ(normalize_text(U"\u1112\u1161\u11AB e\u0323\u0302"), U"한 ệ");
}

TEST(NormalizeText, ReplacesWhatIsNoCharacter) {
    EXPECT_EQ(normalize_text(std::u32string{0xD800, 0x110000, 0xFFFFFFFF}), U"\uFFFD\uFFFD\uFFFD");
}

}  // namespace
}  // namespace st7920
