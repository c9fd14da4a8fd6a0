// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>

#include <st7920/panel.hpp>

#include "base/converter.hpp"

namespace st7920 {

/// What the text plane holds for a character: one byte, or two for a wide one.
struct ChipCode {
    std::uint8_t first = ' ';
    std::optional<std::uint8_t> second = {};
};

/// Stands for the glyph in slot 0. It is the start of Unicode's private use area.
inline constexpr char32_t first_glyph_character = 0xE000;

/// The replacement character if the code means nothing that is known.
char32_t rom_character(Rom rom, ChipCode code);

/// Finds characters in the chip's ROMs.
class RomIndex {
public:
    explicit RomIndex(Rom rom) : rom_(rom) {}

    std::optional<ChipCode> find(char32_t character);

private:
    std::optional<ChipCode> find_wide(char32_t character);

    Rom rom_;
    /// Opened for the first wide character, as it loads a plug-in.
    std::optional<Converter> converter_;
};

}  // namespace st7920
