// SPDX-License-Identifier: MIT
#include "display/recollection.hpp"

#include <algorithm>
#include <cstring>

namespace st7920 {
namespace {

bool is_untouched(const st7920_screen& screen) {
    return st7920_is_zero(screen.canvas, sizeof screen.canvas) &&
           std::ranges::count(screen.codes, ' ') == ST7920_MAP_CELLS;
}

}  // namespace

void Recollection::mark_changes(Parts& parts, const st7920_screen& before,
                                const st7920_screen& after, bool mark) {
    // A line at a time, since most of them stay as they were.
    for (std::size_t line = 0; line < ST7920_MAP_WORDS; line += ST7920_LINE_WORDS) {
        if (std::memcmp(&before.canvas[line], &after.canvas[line], 2 * ST7920_LINE_WORDS) == 0) {
            continue;
        }
        for (std::size_t word = line; word < line + ST7920_LINE_WORDS; ++word) {
            const u16 changed = before.canvas[word] ^ after.canvas[word];
            parts.dots[word] = mark ? parts.dots[word] | changed : parts.dots[word] & ~changed;
        }
    }
    for (std::size_t cell = 0; cell < ST7920_MAP_CELLS; ++cell) {
        if (before.codes[cell] != after.codes[cell] || before.tags[cell] != after.tags[cell]) {
            parts.pairs[cell / 2] = mark;
        }
    }
}

void Recollection::see(const st7920_panel& seen) {
    mark_changes(own_, panel_.shared, seen.shared, false);
    panel_ = seen;
}

void Recollection::add(const st7920_scene& changes, bool is_taken) {
    const st7920_screen before = panel_.shared;
    apply_scene(panel_, changes);
    const auto add_to = [&](Parts& parts, const st7920_screen& from, const st7920_screen& to) {
        mark_changes(parts, from, to, true);
        parts.others |= changes.parts;
        parts.modes |= changes.modes.mask;
    };
    add_to(own_, before, panel_.shared);
    has_drawn_ = true;
    if (!is_taken) {
        // The panel may differ from what was seen, so all that was set counts. A screen that is
        // the opposite of this one everywhere shows which that is.
        st7920_panel opposite = panel_;
        std::ranges::for_each(opposite.shared.canvas, [](u16& word) { word = ~word; });
        std::ranges::for_each(opposite.shared.tags, [](u32& tag) { tag = ~tag; });
        st7920_panel changed = opposite;
        apply_scene(changed, changes);
        add_to(own_, opposite.shared, changed.shared);
        add_to(untaken_, opposite.shared, changed.shared);
        has_untaken_ = true;
    }
}

void Recollection::disown() {
    own_ = {};
    settle();
}

void Recollection::settle() {
    untaken_ = {};
    has_untaken_ = false;
}

st7920_scene Recollection::scene_of(const Parts& parts) const {
    st7920_scene scene = whole_scene(panel_);
    scene.parts = parts.others;
    scene.modes.mask = parts.modes;

    // The core knows the scene's order, so it is given the marks as a screen of their own.
    st7920_panel marks = panel_;
    std::ranges::copy(parts.dots, marks.shared.canvas);
    for (std::size_t cell = 0; cell < ST7920_MAP_CELLS; ++cell) {
        marks.shared.codes[cell] = parts.pairs[cell / 2] ? 1 : 0;
    }
    const st7920_scene ordered = whole_scene(marks);
    std::ranges::copy(ordered.dots, scene.dot_mask);
    std::ranges::fill(scene.cell_mask, 0);
    for (std::size_t cell = 0; cell < ST7920_SCENE_CELLS; ++cell) {
        scene.cell_mask[cell / 8] |= ordered.codes[cell] << (7 - cell % 8);
    }
    return scene;
}

st7920_scene Recollection::replacement_for(const st7920_panel& found) const {
    st7920_scene scene = is_untouched(found.shared) ? whole_scene(panel_) : scene_of(own_);
    // A new panel shows its framebuffer, which a program that starts there may have back.
    scene.modes.mask |= ST7920_MODE_PLANES | ST7920_MODE_GIVE_WAY;
    return scene;
}

}  // namespace st7920
