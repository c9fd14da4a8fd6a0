// SPDX-License-Identifier: MIT
// What programs put in their output for a terminal, which is not text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace st7920 {

/// Sorts a stream into text and escapes, a character at a time.
class EscapeFilter {
public:
    /// The escapes that a progress line is redrawn with are told apart from the rest.
    enum class Meaning : std::uint8_t {
        text,
        nothing,
        to_line_start,
        erase_right,
        erase_left,
        erase_line
    };

    Meaning take(char32_t character);

private:
    enum class State : std::uint8_t { text, escape, intermediates, parameters, string };

    [[nodiscard]] Meaning of_command(char32_t final) const;

    State state_ = State::text;
    /// The first one of a command.
    unsigned parameter_ = 0;
};

/// Also without what man and cal strike over, with a backspace, for bold and underline.
std::u32string without_escapes(std::u32string_view text);

}  // namespace st7920
