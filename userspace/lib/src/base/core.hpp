// SPDX-License-Identifier: MIT
// The kernel module's freestanding core, which is C.
#pragma once

#include <algorithm>

extern "C" {
#include "core/encoding.h"
#include "core/readback.h"
#include "core/request.h"
#include "core/serial.h"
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

}  // namespace st7920
