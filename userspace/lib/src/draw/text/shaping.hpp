// SPDX-License-Identifier: MIT
// Scripts that run from right to left, or whose letters change with their neighbours.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "draw/text/unicode.hpp"

namespace st7920 {

/// What normalize_text() gives, with Arabic letters in their joined forms. It is still in the order
/// of reading, since lines have to be broken first.
class ShapedText {
public:
    explicit ShapedText(std::u32string_view text);

    [[nodiscard]] std::u32string_view characters() const { return characters_; }
    /// Whether the first line as a whole runs from right to left.
    [[nodiscard]] bool starts_at_right() const { return starts_at_right_; }
    /// `line` is a part of characters(). Gives its graphemes from left to right, or nothing if they
    /// are in that order already.
    [[nodiscard]] std::vector<Grapheme> reordered(std::u32string_view line) const;

private:
    void add_paragraph(std::u32string_view paragraph);

    std::u32string characters_;
    /// Unicode's embedding level of each: odd for right to left. Empty if all are 0.
    std::vector<std::int8_t> levels_;
    bool starts_at_right_ = false;
};

/// The name of the first script in the text whose letters need more than that, or null.
const char* find_unshaped_script(std::u32string_view text);

}  // namespace st7920
