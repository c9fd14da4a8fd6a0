// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <st7920/panel.hpp>

namespace st7920::ctl {

/// A small X11 font, laid out for the kernel's console.
struct ConsoleFont {
    static constexpr unsigned glyph_count = 256;
    static constexpr unsigned bytes_per_glyph = 32;

    /// "4x6" and so on.
    static std::vector<std::string> names();
    static ConsoleFont load(const std::string& name);

    Size cell;
    /// One byte a row of each glyph.
    std::vector<std::uint8_t> rows;
    /// What each glyph shows, or 0 for nothing.
    std::vector<char32_t> characters;
};

}  // namespace st7920::ctl
