// SPDX-License-Identifier: MIT
#pragma once

#include <cstdlib>
#include <string>

namespace st7920 {

/// Where GNU Unifont is, for drawing text and for the model's stand-in for the ROM.
inline std::string unifont_folder() {
    const char* const named = secure_getenv("ST7920_UNIFONT_DIR");
    return named != nullptr && *named != '\0' ? named : ST7920_UNIFONT_DIR;
}

}  // namespace st7920
