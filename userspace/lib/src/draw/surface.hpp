// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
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
    /// Erases what is under `dots` in that way, and puts them there.
    void paste(const Bitmap& dots, int x, int y);
    /// Erases a strip within one row, but spares whatever goes on into the line of dots `beside`
    /// it, and every character.
    void erase_loose_dots(const Rect& strip, int beside);

    // These two change no other dot. A ROM character that they cut is redrawn on the canvas.
    void replace(const Bitmap& dots, int x, int y);
    void paint(const Bitmap& mask, int x, int y, Ink ink);

    // The cells that these two fill must have been erased.
    void put_code(int row, int column, std::uint8_t code);
    /// `dots` is one cell, or two.
    void put_drawn(int row, int column, const Bitmap& dots, char32_t character);

    void set_inverted(int row, bool inverted);

    enum class Canvas { needed_for_dots, always_needed };
    /// Hands the changes to the Display, and switches on the planes that they need to be seen.
    void stage(Canvas canvas = Canvas::needed_for_dots);

private:
    Cell& cell_at(int row, int column);
    void erase_cell(int row, int column);
    /// The column of the other half of a drawn wide character.
    std::optional<int> other_half(int row, int column);
    void make_way(const Bitmap& mask);
    void move_code_to_canvas(int row, int column, const Bitmap& mask);
    Bitmap dots_of_code(int row, int column, int width, char32_t& character);
    void touch(const Rect& area);
    void stage_cells();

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
