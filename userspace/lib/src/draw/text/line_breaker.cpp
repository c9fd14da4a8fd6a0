// SPDX-License-Identifier: MIT
#include "draw/text/line_breaker.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "draw/area.hpp"

namespace st7920 {
namespace {

int round_up(int value, int step) {
    return (value + step - 1) / step * step;
}

/// Chinese and Japanese have no spaces, and may be broken anywhere but before punctuation.
bool may_break_between(Grapheme before, Grapheme after) {
    if (is_blank(before) || is_blank(after)) {
        return !is_blank(before);
    }
    return (is_full_width(before[0]) || is_full_width(after[0])) && !ends_a_phrase(after[0]);
}

}  // namespace

Rect ink_of_lines(std::span<const Line> lines, int line_height) {
    Rect ink;
    for (int top = 0; const Line& line : lines) {
        ink = around(ink, moved_by(line.ink, 0, std::exchange(top, top + line_height)));
    }
    return ink;
}

Line LineBreaker::next() {
    struct Break {
        std::size_t characters;
        int end;
        std::u32string_view rest;
    };
    std::optional<Break> word_end;
    Line line{.characters = {}, .end = left_};
    Grapheme previous;
    Grapheme clipped;
    const char32_t* const start = rest_.data();
    const char32_t* end = start;
    const bool wraps = overflow_ != Overflow::cut && overflow_ != Overflow::clip;

    while (!rest_.empty() && rest_[0] != U'\n') {
        const Grapheme grapheme = first_grapheme(rest_);
        if (overflow_ == Overflow::break_between_words && may_break_between(previous, grapheme)) {
            word_end = {line.characters.size(), line.end, rest_};
        }
        if (!(wraps && would_spill(line, grapheme)) && append(line, grapheme)) {
            previous = grapheme;
            end = grapheme.data() + grapheme.size();
        } else if (!wraps) {
            clipped = overflow_ == Overflow::clip ? grapheme : U"";
            cut_line();
            break;
        } else if (line.end == left_) {
            // No line is wide enough for this one.
            cut_off_ = cut_off_ || !is_blank(grapheme);
        } else {
            split_a_word_ = split_a_word_ || !word_end;
            if (word_end) {
                line.characters.resize(word_end->characters);
                line.end = word_end->end;
                rest_ = word_end->rest;
                end = rest_.data();
                rest_.remove_prefix(std::min(rest_.find_first_not_of(U" \t"), rest_.size()));
            }
            break;
        }
        rest_.remove_prefix(grapheme.size());
    }
    skip_line_end();
    const bool is_clipped =
        !reorder(line, {start, end}) && align_ == Align::left && !is_blank(clipped);
    if (is_clipped) {
        line.characters.push_back(
            {clipped, std::exchange(line.end, right_), typeface_.width(clipped)});
    }
    align(line, is_clipped);
    return line;
}

bool LineBreaker::would_spill(Line& line, Grapheme grapheme) {
    if (!is_blank(grapheme)) {
        line.ink = around(line.ink, moved_by(typeface_.ink(grapheme), line.end, 0));
    }
    return !line.characters.empty() && line.ink.width > right_ - left_;
}

bool LineBreaker::append(Line& line, Grapheme grapheme) {
    if (grapheme == U"\t") {
        if (line.end >= right_) {
            return false;
        }
        const int stop = round_up(line.end - left_ + 1, spaces_per_tab * typeface_.width(U" "));
        line.end = std::min(left_ + stop, right_);
        return true;
    }
    const int width = typeface_.width(grapheme);
    const int x = needs_even_column(grapheme) ? round_up(line.end, width) : line.end;
    if (x + width > right_) {
        return false;
    }
    if (!is_blank(grapheme)) {
        line.characters.push_back({grapheme, x, width});
    }
    line.end = x + width;
    return true;
}

void LineBreaker::cut_line() {
    const std::u32string_view lost = rest_.substr(0, rest_.find(U'\n'));
    cut_off_ = cut_off_ || !is_blank(lost);
    rest_.remove_prefix(lost.size());
}

void LineBreaker::skip_line_end() {
    if (rest_.starts_with(U'\n')) {
        rest_.remove_prefix(1);
    }
}

bool LineBreaker::reorder(Line& line, std::u32string_view characters) {
    const std::vector<Grapheme> graphemes = text_.reordered(characters);
    if (graphemes.empty()) {
        return false;
    }
    // Blanks at the end still erase what is under them.
    const int end = std::exchange(line, {{}, left_}).end;
    for (const Grapheme grapheme : graphemes) {
        cut_off_ = (!append(line, grapheme) && !is_blank(grapheme)) || cut_off_;
    }
    line.end = std::max(line.end, end);
    return true;
}

/// By the characters' widths, and then by as much more as keeps their ink between the edges.
void LineBreaker::align(Line& line, bool is_clipped) {
    line.ink = {};
    int step = typeface_.in_cells() ? cell_width : 1;
    for (const Line::Character& character : line.characters) {
        step = needs_even_column(character.grapheme) ? character.width : step;
        line.ink = around(line.ink, moved_by(typeface_.ink(character.grapheme), character.x, 0));
    }
    const int spare = align_ == Align::left ? 0 : right_ - line.end;
    int shift = (align_ == Align::center ? spare / 2 : spare) / step * step;
    if (!is_empty(line.ink)) {
        const int least = left_ - line.ink.x;
        const int most = is_clipped ? far_away : right_ - line.ink.x - line.ink.width;
        cut_off_ = cut_off_ || least > most;
        shift = least > most ? shift : std::clamp(shift, least, most);
        line.ink.x += shift;
        line.end = std::max(line.end, line.ink.x + line.ink.width - shift);
    }
    for (Line::Character& character : line.characters) {
        character.x += shift;
    }
    line.end = std::min(line.end + shift, right_);
}

/// The chip demands it of its own wide characters.
bool LineBreaker::needs_even_column(Grapheme grapheme) {
    const std::optional<ChipCode> code = typeface_.chip_code(grapheme);
    return code && code->second;
}

}  // namespace st7920
