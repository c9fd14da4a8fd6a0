// SPDX-License-Identifier: MIT
// What the library notes in a cell's tag about the canvas under it. Programs built against
// different versions share a panel, so these meanings must last.
#pragma once

#include <cstdint>

#include <st7920/bitmap.hpp>
#include <st7920/panel.hpp>

namespace st7920 {

/// The code point of a drawn character that starts in the cell.
inline constexpr std::uint32_t tag_character = 0x1FFFFF;
inline constexpr std::uint32_t tag_right_half = 1U << 30;
inline constexpr std::uint32_t tag_inverted = 1U << 31;

struct CellPlace {
    int row;
    int column;
};

/// Where on the map a cell of the view keeps its tag.
///
/// Two cells from an even column make a square. However the panel is turned, each square of the
/// view lies on one square of the map.
inline CellPlace place_on_map(const Info& info, int row, int column) {
    const int square = column / 2;
    const int half = column % 2;
    const int last_square = info.columns() / 2 - 1;
    const int last_row = info.rows() - 1;
    switch (info.rotation) {
        case 90:
            return {square, 2 * (last_row - row) + half};
        case 180:
            return {last_row - row, 2 * (last_square - square) + half};
        case 270:
            return {last_square - square, 2 * row + half};
        default:
            return {row, column};
    }
}

inline Rect cell_area(int row, int column) {
    return {column * cell_width, row * cell_height, cell_width, cell_height};
}

/// Whether this code, in an even column, also takes the next cell.
inline bool starts_wide_code(std::uint8_t code) {
    return code == 0 || code >= 0x80;
}

}  // namespace st7920
