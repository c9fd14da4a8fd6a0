// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include <st7920/text.hpp>

#include "draw/text/shaping.hpp"
#include "draw/text/typeface.hpp"

namespace st7920 {

inline constexpr int spaces_per_tab = 4;

/// Characters at their places, in dots from the panel's left edge. Blanks are only gaps.
struct Line {
    struct Character {
        Grapheme grapheme;
        int x;
        int width;
    };

    std::vector<Character> characters;
    /// Past the last character or blank, and past all of the ink.
    int end = 0;
    /// Where its dots are, with y from the top of the line.
    Rect ink = {};
};

/// Around the ink of lines that stand one below the other, with y from the top of the first.
Rect ink_of_lines(std::span<const Line> lines, int line_height);

/// What to do with a line that is too long. `cut` ends it with the last whole character, and `clip`
/// with a part of the next.
enum class Overflow { cut, clip, break_anywhere, break_between_words };

/// Lays text out, a line at a time, between two edges.
class LineBreaker {
public:
    /// The text must outlive the lines.
    LineBreaker(const ShapedText& text, Typeface& typeface, int left, int right, Overflow overflow,
                Align align)
        : text_(text),
          rest_(text.characters()),
          typeface_(typeface),
          left_(left),
          right_(right),
          overflow_(overflow),
          align_(align) {}

    Line next();

    /// What is left for the next line. A line end after the last character adds no line.
    [[nodiscard]] std::u32string_view rest() const { return rest_; }
    /// Whether the lines so far have lost more than blanks.
    [[nodiscard]] bool cut_off() const { return cut_off_; }
    /// Whether any of them had to end within a word.
    [[nodiscard]] bool split_a_word() const { return split_a_word_; }

private:
    bool append(Line& line, Grapheme grapheme);
    void cut_line();
    void skip_line_end();
    /// Returns whether that changed the order.
    bool reorder(Line& line, std::u32string_view characters);
    /// Whether the line's dots would then be too wide, however it were moved.
    bool would_spill(Line& line, Grapheme grapheme);
    void align(Line& line, bool is_clipped);
    bool needs_even_column(Grapheme grapheme);

    const ShapedText& text_;
    std::u32string_view rest_;
    Typeface& typeface_;
    int left_;
    int right_;
    Overflow overflow_;
    Align align_;
    bool cut_off_ = false;
    bool split_a_word_ = false;
};

}  // namespace st7920
