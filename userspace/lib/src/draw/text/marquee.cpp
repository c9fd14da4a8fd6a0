// SPDX-License-Identifier: MIT
#include <algorithm>
#include <limits>
#include <set>

#include <st7920/text.hpp>

#include "draw/motion.hpp"
#include "draw/text/belt.hpp"

namespace st7920 {
namespace {

/// The frames need be no higher than this, and so leave the rows beyond it alone.
Rect ink_of_every_character(const Line& line, TextBox& box) {
    std::set<Grapheme> seen;
    Line pile = {.characters = {}, .ink = line.ink};
    bool too_wide = false;
    for (const auto& [grapheme, x, width] : line.characters) {
        if (seen.insert(grapheme).second) {
            const Rect ink = box.typeface().ink(grapheme);
            pile.characters.push_back({grapheme, box.seen().x - ink.x, width});
            too_wide = too_wide || ink.width > box.seen().width;
        }
    }
    bool cut_off = false;
    const Bitmap dots = box.draw_sheet({&pile, 1}, cut_off);
    return too_wide ? dots.bounds() : dots.inked_area();
}

}  // namespace

template <typename>
TextLosses scroll_text(Display& display, std::u32string_view text, const Marquee& marquee,
                       const TextSettings& settings) {
    Motion motion(display, settings.values().box.has_value(), settings.values().whole_map);
    Metronome::check_rate(marquee.dots_per_second);
    TextBox box(display, complete_text(display, settings, TextMotion::marquee, text));
    const Belt belt(text, box);
    box.align_vertically({&belt.line(), 1});
    const Rect ink = ink_of_every_character(belt.line(), box);
    const Rect& place = box.seen();
    bool cut_off = !box.stage({belt.visible(0)}) || belt.cut_off();

    const std::int64_t goal = marquee.loops > 0 ? std::int64_t{marquee.loops} * belt.length()
                                                : std::numeric_limits<std::int64_t>::max();
    const Metronome metronome(marquee.dots_per_second);
    for (std::int64_t distance = 0;; distance = std::min(metronome.current_step(), goal)) {
        const Line line = belt.visible(distance);
        const Bitmap sheet = box.draw_sheet({&line, 1}, cut_off);
        motion.show({sheet.cropped({0, ink.y, place.width, ink.height}), place.x, place.y + ink.y});
        if (distance == goal) {
            motion.finish();
        }
        if (distance == goal || !motion.pause_until(metronome.start_of(distance + 1))) {
            return {.cut_off = cut_off, .missing = box.typeface().missing()};
        }
    }
}

template TextLosses scroll_text(Display&, std::u32string_view, const Marquee&, const TextSettings&);

}  // namespace st7920
