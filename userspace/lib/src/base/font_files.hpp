// SPDX-License-Identifier: MIT
// The fonts that text is drawn in by default, which the model's stand-in for the ROM uses too.
#pragma once

#include <string>

#include "base/environment.hpp"

namespace st7920 {

inline std::string unifont_folder() {
    return from_environment("ST7920_UNIFONT_DIR", ST7920_UNIFONT_DIR);
}

/// IBM's 8x14 letters, most of which are the ROM's dot for dot. Unifont serves if the file is
/// missing.
inline std::string cell_font_path() {
    return from_environment("ST7920_CELL_FONT", ST7920_CELL_FONT);
}

}  // namespace st7920
