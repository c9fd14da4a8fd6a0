// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

namespace st7920 {

/// Of ASCII's letters only, whatever the locale.
inline std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter + 'a' - 'A') : letter;
    }
    return lower;
}

}  // namespace st7920
