// SPDX-License-Identifier: MIT
#include <algorithm>
#include <limits>
#include <set>

#include <st7920/text.hpp>

#include "draw/motion.hpp"
#include "draw/text/text_box.hpp"

namespace st7920 {
namespace {

std::u32string as_one_line(std::u32string_view text) {
    std::u32string line = normalize_keeping_marks(text);
    line.erase(line.find_last_not_of(U'\n') + 1);
    std::ranges::replace(line, U'\n', U' ');
    return line;
}

/// A line whose end is joined to its start.
class Belt {
public:
    Belt(std::u32string_view text, TextBox& box) : box_(box), text_(box.shape(as_one_line(text))) {
        Typeface& typeface = box.typeface();
        LineBreaker breaker(text_, typeface, 0, max_length, Overflow::cut, Align::left);
        line_ = breaker.next();
        cut_off_ = breaker.cut_off();
        length_ = std::max(line_.end + gap_in_spaces * typeface.width(U" "), box.area().width);
        ink_ = ink_of_every_character();
    }

    [[nodiscard]] int length() const { return length_; }
    [[nodiscard]] bool cut_off() const { return cut_off_; }

    /// What is in the box once the belt has moved that far.
    [[nodiscard]] Line visible(std::int64_t distance) const {
        int offset = static_cast<int>(distance % length_);
        // Hebrew and Arabic start at the right edge and move the other way.
        if (text_.starts_at_right()) {
            offset = (line_.end - box_.area().width - offset + 2 * length_) % length_;
        }
        Line line;
        add_visible(line, -offset);
        add_visible(line, length_ - offset);
        return line;
    }

    Patch frame(std::int64_t distance) {
        const Line line = visible(distance);
        const Rect& area = box_.area();
        return {
            box_.draw_in_font({&line, 1}, cut_off_).cropped({0, ink_.y, area.width, ink_.height}),
            area.x, area.y + ink_.y};
    }

private:
    static constexpr int gap_in_spaces = 4;
    static constexpr int max_length = std::numeric_limits<int>::max() / 4;

    /// The frames need be no higher than this, and so leave the rows beyond it alone.
    Rect ink_of_every_character() {
        std::set<Grapheme> seen;
        Line pile;
        for (const Line::Character& character : line_.characters) {
            if (seen.insert(character.grapheme).second) {
                pile.characters.push_back({character.grapheme, box_.area().x, character.width});
            }
        }
        const Bitmap dots = box_.draw_in_font({&pile, 1}, cut_off_);
        const bool too_wide = std::ranges::any_of(
            pile.characters, [&](const auto& character) { return character.width > dots.width(); });
        return too_wide ? dots.bounds() : dots.inked_area();
    }

    void add_visible(Line& visible, int shift) const {
        const Rect& area = box_.area();
        auto character = std::partition_point(
            line_.characters.begin(), line_.characters.end(),
            [shift](const Line::Character& each) { return each.x + each.width + shift <= 0; });
        for (; character != line_.characters.end() && character->x + shift < area.width;
             ++character) {
            visible.characters.push_back(*character);
            visible.characters.back().x += area.x + shift;
        }
    }

    TextBox& box_;
    ShapedText text_;
    Line line_;
    Rect ink_;
    int length_ = 0;
    bool cut_off_ = false;
};

}  // namespace

TextLosses scroll_text(Display& display, std::u32string_view text, const Marquee& marquee,
                       const TextOptions& options) {
    return scroll_text(display, text, marquee, options, {});
}

TextLosses scroll_text(Display& display, std::u32string_view text, const Marquee& marquee,
                       const TextOptions& options, const TextSettings& settings) {
    Motion motion(display, settings.values().box.has_value(), options.whole_map);
    Metronome::check_rate(marquee.dots_per_second);
    // The ROM's characters cannot move by less than a cell.
    std::optional<Font> unifont;
    TextOptions drawn = options;
    drawn.font = options.font != nullptr ? options.font : &unifont.emplace(Font::unifont());
    drawn.align = Align::left;
    TextBox box(display, drawn, settings);
    Belt belt(text, box);
    box.stage({belt.visible(0)});

    const std::int64_t goal = marquee.loops > 0 ? std::int64_t{marquee.loops} * belt.length()
                                                : std::numeric_limits<std::int64_t>::max();
    const Metronome metronome(marquee.dots_per_second);
    for (std::int64_t distance = 0;; distance = std::min(metronome.current_step(), goal)) {
        motion.show(belt.frame(distance));
        if (distance == goal || !motion.pause_until(metronome.start_of(distance + 1))) {
            return {.cut_off = belt.cut_off(), .missing = box.typeface().missing()};
        }
    }
}

}  // namespace st7920
