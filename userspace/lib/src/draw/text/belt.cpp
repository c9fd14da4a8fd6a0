// SPDX-License-Identifier: MIT
#include "draw/text/belt.hpp"

#include <algorithm>

#include "draw/area.hpp"

namespace st7920 {
namespace {

constexpr int gap_in_spaces = 4;

std::u32string as_one_line(std::u32string_view text) {
    std::u32string line = normalize_keeping_marks(text);
    line.erase(line.find_last_not_of(U'\n') + 1);
    std::ranges::replace(line, U'\n', U' ');
    return line;
}

}  // namespace

Belt::Belt(std::u32string_view text, TextBox& box)
    : box_(box), text_(box.shape(as_one_line(box.typeface().keep_icons(text)))) {
    Typeface& typeface = box.typeface();
    LineBreaker breaker(text_, typeface, 0, far_away, Overflow::cut, Align::left);
    line_ = breaker.next();
    cut_off_ = breaker.cut_off();
    length_ = std::max(line_.end + gap_in_spaces * typeface.width(U" "), box.area().width);
}

Line Belt::visible(std::int64_t distance) const {
    int offset = static_cast<int>((distance % length_ + length_) % length_);
    // Hebrew and Arabic start at the right edge and move the other way.
    if (text_.starts_at_right()) {
        offset = (line_.end - box_.area().width - offset + 2 * length_) % length_;
    }
    Line line = {.characters = {}, .ink = line_.ink};
    add_visible(line, -offset);
    add_visible(line, length_ - offset);
    return line;
}

void Belt::add_visible(Line& visible, int shift) const {
    const Rect& area = box_.area();
    const int reach = box_.typeface().reach();
    auto character = std::partition_point(
        line_.characters.begin(), line_.characters.end(),
        [&](const Line::Character& each) { return each.x + each.width + shift + reach <= 0; });
    for (; character != line_.characters.end() && character->x + shift - reach < area.width;
         ++character) {
        visible.characters.push_back(*character);
        visible.characters.back().x += area.x + shift;
    }
}

}  // namespace st7920
