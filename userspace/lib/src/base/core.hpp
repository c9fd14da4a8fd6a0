// SPDX-License-Identifier: MIT
// The kernel module's freestanding core, which is C.
#pragma once

#include <algorithm>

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

inline void apply_scene(st7920_screen& screen, const st7920_scene& scene) {
    // A SET only reads its argument.
    auto* const argument = const_cast<st7920_scene*>(&scene);
    if (const int error = st7920_request(&screen, ST7920_IOC_SET_SCENE, argument); error != 0) {
        throw_system_error(-error, "cannot change the panel");
    }
}

}  // namespace st7920
