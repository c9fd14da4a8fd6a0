// SPDX-License-Identifier: MIT
// Reads back and erases the text that is on a panel.
#include <st7920/text.hpp>

#include "base/check_index.hpp"
#include "draw/tags.hpp"
#include "draw/text/rom.hpp"
#include "draw/text/unicode.hpp"

namespace st7920 {
namespace {

/// In dots. A rotated panel has no use for the hidden part of the map.
Size text_extent(const Info& info) {
    return info.rotation == 0 ? info.map : info.view;
}

std::vector<Cell> cells_as_read(const Display& display, int row) {
    std::vector<Cell> cells(text_extent(display.info()).width / cell_width);
    for (int column = 0; column < std::ssize(cells); ++column) {
        const CellPlace place = place_on_map(display.info(), row, column);
        cells[column] = display.cells(place.row)[place.column];
    }
    return cells;
}

}  // namespace

std::string read_text(const Display& display, int row) {
    check_index("row", row, text_extent(display.info()).height / cell_height);
    const std::vector<Cell> cells = cells_as_read(display, row);
    std::u32string text;
    for (std::size_t column = 0; column < cells.size(); ++column) {
        const auto [code, tag] = cells[column];
        if (starts_wide_code(code)) {
            text += rom_character(display.info().rom, {code, cells.at(++column).code});
        } else if (code == ' ' && (tag & tag_character) != 0) {
            // Any program may have set the tag.
            const char32_t drawn = tag & tag_character;
            text += is_control(drawn) ? replacement_character : drawn;
        } else if (code != ' ' || (tag & tag_right_half) == 0) {
            text += rom_character(display.info().rom, {code});
        }
    }
    return encode_text(text);
}

void erase_text(Display& display) {
    const Bitmap blank(cell_width, cell_height);
    const Info& info = display.info();
    for (int row = 0; row < text_extent(info).height / cell_height; ++row) {
        const std::vector<Cell> cells = cells_as_read(display, row);
        for (int column = 0; column < std::ssize(cells); ++column) {
            const Rect area = cell_area(row, column);
            if (cells[column].tag != 0 && info.rotation == 0) {
                display.draw_on_map(blank, area.x, area.y);
            } else if (cells[column].tag != 0) {
                display.draw(blank, area.x, area.y);
            }
        }
    }
    display.clear_text();
}

void erase_graphics(Display& display) {
    for (int row = 0; row < display.info().map_rows(); ++row) {
        std::vector<Cell> cells = display.cells(row);
        for (Cell& cell : cells) {
            cell.tag = 0;
        }
        if (cells != display.cells(row)) {
            display.set_cells(row, 0, cells);
        }
    }
    display.clear_canvas();
}

void erase_all(Display& display) {
    display.clear_text();
    display.clear_canvas();
    if (display.info().revision == Revision::c2) {
        display.set_icons({});
    }
    display.borrow_planes({.text = true, .canvas = true});
    display.move_cursor(0, 0);
    display.set_shift(0);
    display.set_scroll(0);
    display.set_reverse(0);
}

}  // namespace st7920
