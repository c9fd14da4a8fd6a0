// SPDX-License-Identifier: MIT
// From bytes to characters. The locale plays no part.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include <st7920/error.hpp>
#include <st7920/export.hpp>
#include <st7920/input.hpp>

namespace st7920 {

/// The most that decode_text() takes.
inline constexpr std::size_t max_text_bytes = std::size_t{1} << 20;

/// Decodes text that arrives in pieces, which may end in the middle of a character.
///
/// A byte-order mark decides the encoding. Without one it is `encoding`, a name that iconv knows,
/// and if that is empty UTF-8, or UTF-16 where every other byte is zero. Undecodable bytes throw
/// an Error that gives `source` and their position, with the number EILSEQ.
class ST7920_API TextDecoder {
public:
    explicit TextDecoder(const std::string& encoding = {}, std::string source = "the text");
    TextDecoder(TextDecoder&&) noexcept;
    TextDecoder& operator=(TextDecoder&&) noexcept;
    ~TextDecoder();

    /// Appends to `text`. When it throws, `text` has all that came before the fault.
    void feed(std::string_view bytes, std::u32string& text);
    /// Says that there is no more.
    void finish(std::u32string& text);

    /// From now on, an undecodable byte becomes `mark` instead of throwing.
    void mark_faults(char32_t mark);
    /// The same with U+FFFD, and the handler is told of the first.
    void warn_of_faults(WarningHandler handler);
    /// Where the first such byte was, as the cause of an Error would say. Empty if there was none.
    [[nodiscard]] const std::string& first_fault() const;

private:
    class Conversion;
    std::unique_ptr<Conversion> conversion_;
};

ST7920_API std::u32string decode_text(std::string_view bytes, const std::string& encoding = {},
                                      const std::string& source = "the text");
ST7920_API std::u32string decode_text(Input& input, const std::string& encoding = {});
/// Takes any bytes, as after TextDecoder::warn_of_faults().
ST7920_API std::u32string decode_leniently(std::string_view bytes, const std::string& encoding = {},
                                           const WarningHandler& handler = {});

/// In UTF-8. What is no character becomes U+FFFD.
ST7920_API std::string encode_text(std::u32string_view text);

/// The text composed (NFC), with every kind of line end as '\n', and without a terminal's escapes
/// or invisible formatting. A joined emoji is cut down to its first picture. Tabs stay, zeros
/// that end a line go, and any other control becomes U+FFFD. All drawing of text does this first.
ST7920_API std::u32string normalize_text(std::u32string_view text);

}  // namespace st7920
