// SPDX-License-Identifier: MIT
#include "draw/surface.hpp"

#include <algorithm>
#include <span>

#include "draw/area.hpp"
#include "draw/tags.hpp"
#include "draw/text/fonts/built_in.hpp"
#include "draw/text/rom.hpp"

namespace st7920 {
namespace {

bool covers(const Bitmap& mask, const Rect& area) {
    Bitmap gaps = mask.cropped(area);
    gaps.invert(gaps.bounds());
    return !gaps.any();
}

bool overlap(const Bitmap& a, const Bitmap& b) {
    return !std::ranges::equal(a.bytes(), b.bytes(), [](int x, int y) { return (x & y) == 0; });
}

/// Calls visit(x, y) for each dot that is on.
template <typename Visit>
void for_each_dot(const Bitmap& dots, Visit visit) {
    const Rect ink = dots.inked_area();
    for (int y = ink.y; y < ink.y + ink.height; ++y) {
        for (int x = ink.x; x < ink.x + ink.width; ++x) {
            if (dots.get(x, y)) {
                visit(x, y);
            }
        }
    }
}

}  // namespace

Surface::Surface(Display& display, bool whole_map)
    : display_(display),
      whole_map_(whole_map),
      canvas_(whole_map ? display.canvas_map() : display.canvas()),
      canvas_before_(canvas_) {
    const Info& info = display.info();
    if (whole_map && info.rotation != 0) {
        throw_usage_error("a rotated panel has no hidden text", "keep to its visible rows");
    }
    const int map_rows = (whole_map ? info.map : info.size).height / cell_height;
    for (int row = 0; row < map_rows; ++row) {
        cells_.push_back(display.cells(row));
    }
}

Cell& Surface::cell_at(int row, int column) {
    const CellPlace place = place_on_map(display_.info(), row, column);
    return cells_[place.row][place.column];
}

void Surface::erase(const Rect& area) {
    const Rect inside = intersection(area, bounds());
    for (int row = inside.y / cell_height; row * cell_height < inside.y + inside.height; ++row) {
        for (int column = inside.x / cell_width; column * cell_width < inside.x + inside.width;
             ++column) {
            erase_cell(row, column);
        }
    }
    canvas_.fill(inside, false);
    touch(inside);
}

void Surface::erase_cell(int row, int column) {
    Cell& left = cell_at(row, column & ~1);
    Cell& right = cell_at(row, column | 1);
    // On a rotated panel, codes that another program wrote lie across the view's cells.
    if (starts_wide_code(left.code) || display_.info().rotation != 0) {
        left.code = right.code = ' ';
    }
    if (const auto other = other_half(row, column)) {
        Cell& half = cell_at(row, *other);
        half.tag &= tag_inverted;
        canvas_.fill(cell_area(row, *other), half.tag != 0);
        touch(cell_area(row, *other));
    }
    Cell& cell = cell_at(row, column);
    if (cell.tag != 0) {
        canvas_.fill(cell_area(row, column), false);
        touch(cell_area(row, column));
    }
    cell = {};
}

void Surface::paste(const Bitmap& dots, int x, int y) {
    erase({x, y, dots.width(), dots.height()});
    canvas_.paste(dots, x, y);
}

void Surface::erase_loose_dots(const Rect& strip, int beside) {
    const Rect inside = intersection(strip, bounds());
    const int row = inside.y / cell_height;
    for (int column = inside.x / cell_width; column * cell_width < inside.x + inside.width;
         ++column) {
        const Rect part = intersection(inside, cell_area(row, column));
        if (cell_at(row, column) == Cell{} &&
            !canvas_.cropped({column * cell_width, beside, cell_width, 1}).any()) {
            canvas_.fill(part, false);
            touch(part);
        }
    }
}

void Surface::replace(const Bitmap& dots, int x, int y) {
    const Rect area = intersection({x, y, dots.width(), dots.height()}, bounds());
    if (area == bounds()) {
        return paste(dots, x, y);
    }
    Bitmap mask(canvas_.width(), canvas_.height());
    mask.fill(area, true);
    make_way(mask);
    canvas_.paste(dots, x, y);
    touch(area);
}

void Surface::paint(const Bitmap& mask, int x, int y, Ink ink) {
    Bitmap placed(canvas_.width(), canvas_.height());
    placed.paste(mask, x, y);
    // The display's XOR inverts a ROM character as it is.
    if (ink != Ink::invert) {
        make_way(placed);
    }
    for_each_dot(placed, [&](int across, int down) {
        canvas_.set(across, down,
                    ink == Ink::invert ? !canvas_.get(across, down) : ink == Ink::set);
    });
    touch(placed.inked_area());
}

/// Leaves the dots under the mask to the canvas alone.
void Surface::make_way(const Bitmap& mask) {
    for (int row = 0; row < rows(); ++row) {
        for (int column = 0; column < columns(); ++column) {
            if (!mask.cropped(cell_area(row, column)).any()) {
                continue;
            }
            move_code_to_canvas(row, column, mask);
            if (covers(mask, cell_area(row, column))) {
                if (const auto other = other_half(row, column)) {
                    cell_at(row, *other).tag &= tag_inverted;
                }
                cell_at(row, column).tag = 0;
            }
        }
    }
}

void Surface::move_code_to_canvas(int row, int column, const Bitmap& mask) {
    const bool rotated = display_.info().rotation != 0;
    const bool wide = rotated || starts_wide_code(cell_at(row, column & ~1).code);
    if (!wide && cell_at(row, column).code == ' ') {
        return;
    }
    const int first = wide ? column & ~1 : column;
    const int last = wide ? column | 1 : column;
    const Rect place = {first * cell_width, row * cell_height, (last - first + 1) * cell_width,
                        cell_height};
    // As in erase_cell(), codes on a rotated panel just go.
    if (!rotated && !covers(mask, place)) {
        char32_t character = 0;
        const Bitmap dots = dots_of_code(row, first, place.width, character);
        // So a frame or a rule that passes between the letters leaves them in the ROM's font.
        if (!overlap(dots, mask.cropped(place)) && !covers(mask, cell_area(row, column))) {
            return;
        }
        for_each_dot(dots, [&](int x, int y) { canvas_.invert({place.x + x, place.y + y, 1, 1}); });
        touch(place);
        cell_at(row, first).tag |= character;
        cell_at(row, last).tag |= wide ? tag_right_half : 0;
    }
    cell_at(row, first).code = cell_at(row, last).code = ' ';
}

Bitmap Surface::dots_of_code(int row, int column, int width, char32_t& character) {
    ChipCode code = {cell_at(row, column).code};
    if (width > cell_width) {
        code.second = cell_at(row, column + 1).code;
    }
    character = rom_character(display_.info().rom, code);
    if (code.first == 0) {
        return display_.glyph(static_cast<int>(character - first_glyph_character));
    }
    Bitmap dots(width, cell_height);
    draw_like_the_rom(dots, 0, character);
    return dots;
}

std::optional<int> Surface::other_half(int row, int column) {
    if (column > 0 && (cell_at(row, column).tag & tag_right_half) != 0) {
        return column - 1;
    }
    if (column + 1 < columns() && (cell_at(row, column + 1).tag & tag_right_half) != 0) {
        return column + 1;
    }
    return std::nullopt;
}

void Surface::put_code(int row, int column, std::uint8_t code) {
    cell_at(row, column).code = code;
}

void Surface::put_drawn(int row, int column, const Bitmap& dots, char32_t character) {
    canvas_.paste(dots, column * cell_width, row * cell_height);
    cell_at(row, column).tag = character;
    if (dots.width() > cell_width) {
        cell_at(row, column + 1).tag = tag_right_half;
    }
}

void Surface::set_inverted(int row, bool inverted) {
    for (int column = 0; column < columns(); ++column) {
        Cell& cell = cell_at(row, column);
        if (((cell.tag & tag_inverted) != 0) != inverted) {
            cell.tag ^= tag_inverted;
            canvas_.invert(cell_area(row, column));
            touch(cell_area(row, column));
        }
    }
}

void Surface::touch(const Rect& area) {
    touched_ = around(touched_, area);
}

void Surface::stage(Canvas canvas) {
    stage_cells();
    const Bitmap dots = canvas_.cropped(touched_);
    if (canvas_ != canvas_before_) {
        if (whole_map_) {
            display_.draw_on_map(dots, touched_.x, touched_.y);
        } else {
            display_.draw(dots, touched_.x, touched_.y);
        }
    }
    display_.show_drawing(canvas == Canvas::always_needed || dots.any());
}

/// Only what changed, since the rest of the row may be another program's.
void Surface::stage_cells() {
    for (int row = 0; row < static_cast<int>(cells_.size()); ++row) {
        const std::vector<Cell>& cells = cells_[row];
        const std::vector<Cell> before = display_.cells(row);
        auto begin =
            std::mismatch(cells.begin(), cells.end(), before.begin()).first - cells.begin();
        auto end =
            cells.rend() - std::mismatch(cells.rbegin(), cells.rend(), before.rbegin()).first;
        if (begin < end) {
            // A wide code must be set, or replaced, in one piece.
            const auto splits_a_code = [&](std::ptrdiff_t edge) {
                return edge % 2 == 1 && (starts_wide_code(cells[edge - 1].code) ||
                                         starts_wide_code(before[edge - 1].code));
            };
            begin -= splits_a_code(begin) ? 1 : 0;
            end += splits_a_code(end) ? 1 : 0;
            display_.set_cells(row, static_cast<int>(begin),
                               std::span(cells).subspan(begin, end - begin));
        }
    }
}

}  // namespace st7920
