// SPDX-License-Identifier: MIT
// What Unicode says about the characters of a text.
#pragma once

#include <string>
#include <string_view>

#include "base/decoding.hpp"

namespace st7920 {

/// What a reader takes for one character: a code point and the combining marks after it.
using Grapheme = std::u32string_view;

/// `text` is not empty.
Grapheme first_grapheme(std::u32string_view text);

/// normalize_text(), but with the invisible characters that tell how letters join and which way
/// they run.
std::u32string normalize_keeping_marks(std::u32string_view text);

/// The nearest plain characters, such as "e" for 'ệ' and "°C" for '℃', or else the character.
std::u32string plain_equivalent(char32_t character);

/// Joiners, direction marks, variation selectors, soft hyphens and stray byte-order marks.
bool is_invisible(char32_t character);
bool is_line_end(char32_t character);
/// True also of a number that is no code point.
bool is_control(char32_t character);
bool is_combining_mark(char32_t character);
/// Whether the text is only spaces, tabs and line ends.
bool is_blank(std::u32string_view text);
/// Of any width.
bool is_space(char32_t character);
/// A letter, a digit, punctuation or a symbol.
bool must_leave_a_mark(char32_t character);
bool is_small_letter(char32_t character);
bool is_full_width(char32_t character);
/// Punctuation such as a comma, which must not start a line.
bool ends_a_phrase(char32_t character);

}  // namespace st7920
