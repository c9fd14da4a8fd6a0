// SPDX-License-Identifier: MIT
// The kernel module's freestanding core, which is C.
#pragma once

#include <algorithm>
#include <utility>

#include <st7920/error.hpp>

extern "C" {
#include "core/convert.h"
#include "core/encoding.h"
#include "core/pacer.h"
#include "core/readback.h"
#include "core/request.h"
#include "core/update.h"
}

namespace st7920 {

/// A run of cells, as the argument of the text ioctls.
inline st7920_text text_of(const st7920_screen& screen, int row, int column, int count) {
    st7920_text text{};
    text.row = row;
    text.column = column;
    text.count = count;
    const unsigned first = st7920_cell_index(&screen.geo, row, column);
    std::copy_n(&screen.codes[first], count, text.codes);
    std::copy_n(&screen.tags[first], count, text.tags);
    return text;
}

/// For a client of `screen`.
inline void apply_scene(st7920_panel& panel, st7920_screen& screen, const st7920_scene& scene) {
    // A SET only reads its argument.
    auto* const argument = const_cast<st7920_scene*>(&scene);
    if (const int error = st7920_request(&panel, &screen, ST7920_IOC_SET_SCENE, argument)) {
        throw_system_error(-error, "cannot change the panel");
    }
}

// Outside the back ends, a st7920_panel is the panel as one client knows it: the screen that the
// client draws on stands in the shared one's place.

inline void apply_scene(st7920_panel& panel, const st7920_scene& scene) {
    apply_scene(panel, panel.shared, scene);
}

inline st7920_scene whole_scene(const st7920_panel& panel) {
    // A GET only reads the panel.
    auto* const unchanged = const_cast<st7920_panel*>(&panel);
    st7920_scene scene;
    st7920_request(unchanged, &unchanged->shared, ST7920_IOC_GET_SCENE, &scene);
    return scene;
}

inline st7920_panel with_screen(st7920_panel panel, const st7920_screen& screen) {
    const st7920_modes shared = std::exchange(panel.shared, screen).modes;
    panel.shared.modes.convert = shared.convert;
    panel.shared.modes.invert = shared.invert;
    return panel;
}

inline st7920_panel with_empty_front(const st7920_panel& panel) {
    st7920_screen front;
    st7920_front_init(&front, &panel);
    return with_screen(panel, front);
}

}  // namespace st7920
