// SPDX-License-Identifier: MIT
#include "draw/text/unicode.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <utf8proc.h>

#include <st7920/error.hpp>

#include "draw/text/escapes.hpp"

namespace st7920 {
namespace {

/// More could not be told apart in 16 dots, and sorting a long run takes quadratic time.
constexpr int max_marks_in_a_row = 8;

const utf8proc_property_t& properties_of(char32_t character) {
    return *utf8proc_get_property(static_cast<utf8proc_int32_t>(character));
}

constexpr char32_t zero_width_joiner = U'\u200D';
constexpr char32_t keycap = U'\u20E3';

bool is_pictograph(char32_t character) {
    return properties_of(character).boundclass == UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC;
}

bool is_skin_tone(char32_t character) {
    return character >= 0x1F3FB && character <= 0x1F3FF;
}

bool is_flag_letter(char32_t character) {
    return character >= 0x1F1E6 && character <= 0x1F1FF;
}

bool guides_shaping(char32_t character) {
    return (character >= 0x200C && character <= 0x200F) || character == 0x061C ||
           (character >= 0x202A && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

/// No font here has the pictures of joined emoji, so the first part stands for the whole. A flag is
/// its country's two letters, which take the same room.
std::u32string one_picture_each(std::u32string_view text) {
    std::u32string kept;
    bool in_emoji = false;
    bool joined = false;
    for (const char32_t character : text) {
        if (character == keycap ||
            (in_emoji && (is_skin_tone(character) || is_invisible(character) ||
                          (joined && is_pictograph(character))))) {
            joined = character == zero_width_joiner;
            continue;
        }
        kept += is_flag_letter(character) ? U'A' + (character - 0x1F1E6) : character;
        in_emoji = is_pictograph(character);
        joined = false;
    }
    return kept;
}

/// A zero ends a string in C, and in the files of a device tree.
std::u32string without_closing_zeros(std::u32string_view text) {
    std::u32string kept;
    std::size_t zeros = 0;
    for (const char32_t character : text) {
        if (character == 0) {
            ++zeros;
        } else {
            kept.append(is_line_end(character) ? 0 : zeros, 0) += character;
            zeros = 0;
        }
    }
    return kept;
}

std::u32string compose(std::u32string_view text) {
    const std::string utf8 = encode_text(text);
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(utf8.data());
    constexpr auto nfc = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE);
    const auto size = static_cast<utf8proc_ssize_t>(utf8.size());
    // No character decomposes into more than one and a half code points a byte.
    std::vector<utf8proc_int32_t> codes(2 * utf8.size());
    utf8proc_ssize_t length = utf8proc_decompose(bytes, size, codes.data(), 2 * size, nfc);
    if (length < 0 || length > 2 * size) {
        throw_error(std::string("cannot normalise the text: ") + utf8proc_errmsg(length));
    }
    length = utf8proc_normalize_utf32(codes.data(), length, nfc);
    return {codes.begin(), codes.begin() + length};
}

}  // namespace

std::u32string normalize_text(std::u32string_view text) {
    std::u32string visible = normalize_keeping_marks(text);
    return std::erase_if(visible, is_invisible) != 0 ? compose(visible) : visible;
}

std::u32string normalize_keeping_marks(std::u32string_view text) {
    std::u32string kept;
    int marks = 0;
    char32_t previous = 0;
    for (const char32_t character :
         one_picture_each(without_closing_zeros(without_escapes(text)))) {
        const bool ends_crlf = previous == U'\r' && character == U'\n';
        previous = character;
        if (ends_crlf || (is_invisible(character) && !guides_shaping(character))) {
            continue;
        }
        marks = is_combining_mark(character) || is_invisible(character) ? marks + 1 : 0;
        if (is_line_end(character)) {
            kept += U'\n';
        } else if (character != U'\t' && is_control(character)) {
            kept += replacement_character;
        } else if (marks <= max_marks_in_a_row) {
            kept += character;
        }
    }
    return compose(kept);
}

std::u32string plain_equivalent(char32_t character) {
    // Unicode takes none of these apart.
    constexpr std::u32string_view whole = U"ĐđŁłØøĦħı“”„‚";
    if (const std::size_t at = whole.find(character); at != whole.npos) {
        return {U"DdLlOoHhi\"\"\","[at]};
    }
    const auto category = properties_of(character).category;
    std::array<utf8proc_int32_t, 32> parts{};
    const utf8proc_ssize_t count = utf8proc_decompose_char(
        static_cast<utf8proc_int32_t>(character), parts.data(), parts.size(),
        static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_LUMP),
        nullptr);
    // 10² must not read as 102.
    if (count < 1 || count > std::ssize(parts) || category == UTF8PROC_CATEGORY_NO) {
        return {character};
    }
    std::u32string plain(parts.begin(), parts.begin() + count);
    // Only a letter of an alphabet can do without its marks: ≠ is not =.
    if (category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL) {
        std::erase_if(plain, is_combining_mark);
    }
    return std::ranges::any_of(plain, is_combining_mark) ? std::u32string{character} : plain;
}

Grapheme first_grapheme(std::u32string_view text) {
    std::size_t length = 1;
    while (text[0] >= U' ' && length < text.size() && is_combining_mark(text[length])) {
        ++length;
    }
    return text.substr(0, length);
}

bool is_invisible(char32_t character) {
    const utf8proc_property_t& properties = properties_of(character);
    return properties.category == UTF8PROC_CATEGORY_CF ||
           (properties.ignorable != 0 && is_combining_mark(character));
}

bool is_line_end(char32_t character) {
    return std::u32string_view(U"\n\r\u0085\u2028\u2029").find(character) != std::u32string::npos;
}

bool is_control(char32_t character) {
    return properties_of(character).category == UTF8PROC_CATEGORY_CC ||
           utf8proc_codepoint_valid(static_cast<utf8proc_int32_t>(character)) == 0;
}

bool is_combining_mark(char32_t character) {
    const auto category = properties_of(character).category;
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
           category == UTF8PROC_CATEGORY_ME;
}

bool is_blank(std::u32string_view text) {
    return text.find_first_not_of(U" \t\n") == text.npos;
}

bool is_space(char32_t character) {
    return properties_of(character).category == UTF8PROC_CATEGORY_ZS;
}

bool must_leave_a_mark(char32_t character) {
    const utf8proc_property_t& properties = properties_of(character);
    // Braille has a blank among its patterns, which are all "other symbols".
    return properties.category >= UTF8PROC_CATEGORY_LU &&
           properties.category <= UTF8PROC_CATEGORY_SO && properties.ignorable == 0 &&
           !is_combining_mark(character) && character != U'\u2800';
}

bool is_small_letter(char32_t character) {
    return properties_of(character).category == UTF8PROC_CATEGORY_LL;
}

bool is_full_width(char32_t character) {
    return properties_of(character).charwidth == 2;
}

bool ends_a_phrase(char32_t character) {
    const auto category = properties_of(character).category;
    return category == UTF8PROC_CATEGORY_PO || category == UTF8PROC_CATEGORY_PE ||
           category == UTF8PROC_CATEGORY_PF;
}

}  // namespace st7920
