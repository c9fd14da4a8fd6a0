// SPDX-License-Identifier: MIT
// The character ROMs. Their bitmaps are not public, so the model draws with a stand-in.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "model/config.hpp"

namespace st7920::model {

// Sixteen rows from the top, the leftmost dot in the top bit.
using Glyph = std::array<std::uint16_t, 16>;

class Font {
public:
    virtual ~Font() = default;

    // Codes 0x02-0x7F, drawn in the high byte of each row.
    virtual Glyph half_width(std::uint8_t code) const = 0;
    virtual Glyph full_width(Rom rom, std::uint16_t code) const = 0;
};

// GNU Unifont, opened when the first character other than a space is drawn; that throws
// std::runtime_error if it is not installed. A code with no known character is drawn as a box
// that holds the code's bits. Safe to share between threads.
const Font& stand_in_font(const std::string& path);
// From where Debian installs it.
const Font& stand_in_font();

}  // namespace st7920::model
