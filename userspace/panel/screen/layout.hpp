// SPDX-License-Identifier: MIT
#pragma once

#include "screen/fonts.hpp"
#include "screen/painting.hpp"
#include "values/values.hpp"

namespace st7920::panel {

/// A page's rows that show together. Those that do not fit go on to a further sheet.
struct Sheet {
    Frame frame;
    /// How many the page has.
    int count = 1;
    /// Counted from when it came up: its next move, and when all of its text has been in sight.
    Duration next_move = Duration::max();
    Duration read_after = {};
};

/// Which of the pages that show it is, and which of its sheets. One past the last means the last.
struct Place {
    int page = 0;
    int pages = 1;
    int sheet = 0;
};

Sheet lay_out(const Page& page, Place place, Duration age, const Values& values, Fonts& fonts,
              Size view);

}  // namespace st7920::panel
