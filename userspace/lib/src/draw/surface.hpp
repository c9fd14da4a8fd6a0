// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <vector>

#include <st7920/display.hpp>

namespace st7920 {

/// The text plane and the canvas as the one picture that a reader sees.
///
/// The glass shows their XOR, so whatever is put on one must first be erased from the other. A
/// Surface works on a copy of both, and touches the Display only in stage().
class Surface {
public:
    /// Covers the view, or else all of the map, which is not possible on a rotated panel.
    explicit Surface(Display& display, bool whole_map = false);

    [[nodiscard]] Rect bounds() const { return canvas_.bounds(); }
    [[nodiscard]] int rows() const { return canvas_.height() / cell_height; }
    [[nodiscard]] int columns() const { return canvas_.width() / cell_width; }

    /// Turns the area's dots off, and removes all of every character that reaches into it.
    void erase(const Rect& area);
    /// Replaces what is under `dots`.
    void paste(const Bitmap& dots, int x, int y);

    // The cells that these two fill must have been erased.
    void put_code(int row, int column, std::uint8_t code);
    /// `dots` is one cell, or two from an even column.
    void put_drawn(int row, int column, const Bitmap& dots, char32_t character);

    void set_inverted(int row, bool inverted);

    enum class Canvas { needed_for_dots, always_needed };
    /// Hands the changes to the Display, and switches on the planes that they need to be seen.
    void stage(Canvas canvas = Canvas::needed_for_dots);

private:
    Cell& cell_at(int row, int column);
    void erase_cell(int row, int column);
    void touch(const Rect& area);
    void stage_cells();
    void stage_planes(bool needs_canvas);

    Display& display_;
    bool whole_map_;
    Bitmap canvas_;
    Bitmap canvas_before_;
    /// By the rows and columns of the map.
    std::vector<std::vector<Cell>> cells_;
    /// Holds every dot that may have changed.
    Rect touched_;
};

}  // namespace st7920
