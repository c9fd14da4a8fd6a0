// SPDX-License-Identifier: MIT
#include "draw/surface.hpp"

#include <algorithm>
#include <span>

#include "draw/tags.hpp"

namespace st7920 {
namespace {

Rect intersection(const Rect& a, const Rect& b) {
    const int x = std::max(a.x, b.x);
    const int y = std::max(a.y, b.y);
    const auto right = std::min(std::int64_t{a.x} + a.width, std::int64_t{b.x} + b.width);
    const auto bottom = std::min(std::int64_t{a.y} + a.height, std::int64_t{b.y} + b.height);
    if (right <= x || bottom <= y) {
        return {};
    }
    return {x, y, static_cast<int>(right - x), static_cast<int>(bottom - y)};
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
    if ((right.tag & tag_right_half) != 0) {
        Cell& other_half = cell_at(row, column ^ 1);
        other_half.tag &= tag_inverted;
        canvas_.fill(cell_area(row, column ^ 1), other_half.tag != 0);
        touch(cell_area(row, column ^ 1));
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
    if (touched_.width == 0) {
        touched_ = area;
    } else if (area.width != 0) {
        const int x = std::min(touched_.x, area.x);
        const int y = std::min(touched_.y, area.y);
        touched_ = {x, y, std::max(touched_.x + touched_.width, area.x + area.width) - x,
                    std::max(touched_.y + touched_.height, area.y + area.height) - y};
    }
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
    stage_planes(canvas == Canvas::always_needed || dots.any());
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

void Surface::stage_planes(bool needs_canvas) {
    const Planes planes = display_.modes().planes;
    if (!planes.text) {
        display_.borrow_planes({.text = true, .canvas = true});
    } else if (needs_canvas && !planes.canvas) {
        display_.borrow_planes({.text = true, .canvas = true, .framebuffer = planes.framebuffer});
    }
}

}  // namespace st7920
