// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string_view>

#include "draw/surface.hpp"
#include "draw/text/line_breaker.hpp"
#include "draw/text/text_request.hpp"
#include "draw/text/typeface.hpp"

namespace st7920 {

/// The part of a panel that a request picks, and the typeface that goes in it.
class TextBox {
public:
    TextBox(Display& display, TextRequest request);

    [[nodiscard]] const Rect& area() const { return request_.area; }
    [[nodiscard]] const Rect& seen() const { return request_.seen; }
    /// Whether the settings bound the area, so that nothing outside it may change.
    [[nodiscard]] bool is_boxed() const { return request_.settings.box.has_value(); }
    Typeface& typeface() { return typeface_; }
    /// How many lines fit in full, and how many at least in part.
    [[nodiscard]] int whole_lines() const { return area().height / typeface_.line_height(); }
    [[nodiscard]] int visible_lines() const {
        return request_.as_graphics ? (area().height - 1) / typeface_.line_height() + 1
                                    : whole_lines();
    }

    void warn(const Warning& warning) const;
    /// Warns, once, of a script that this does not serve.
    ShapedText shape(std::u32string_view text);
    LineBreaker break_lines(const ShapedText& text);
    /// Moves the lines to where the settings want them, and makes room for all of their ink.
    void align_vertically(std::span<const Line> lines);
    /// Stages the lines from the top down. Returns false if the top or bottom cut off any dots.
    bool stage(std::vector<Line> lines);
    /// The dots from the corner of seen(): all of a box, or else down to the last line. Sets
    /// `cut_off` if the top or the bottom cuts off any.
    Bitmap draw_sheet(std::span<const Line> lines, bool& cut_off);

private:
    /// Text that is put above the panel is meant to lose its top.
    [[nodiscard]] bool keeps_its_top() const { return is_boxed() || area().y >= 0; }
    void make_room_for_ink(std::span<const Line> lines);
    [[nodiscard]] int width_taken_by(const Line& line) const;
    [[nodiscard]] Rect line_area(int index) const;
    void invert(Bitmap& sheet) const;
    void put_in_rows(Surface& surface, std::span<const Line> lines);
    void put_in_boxed_rows(Surface& surface, std::span<const Line> lines);
    void put_in_cells(Surface& surface, const Line& line, int row);
    void paste_lines(Surface& surface, std::span<const Line> lines, const Bitmap& sheet) const;

    Display& display_;
    TextRequest request_;
    const TextSettings::Values& settings_ = request_.settings;
    /// From the top of the area to its first line.
    int top_margin_ = 0;
    /// How far the area has grown upwards for ink, and how far ink hangs below the last line.
    int rise_ = 0;
    int overhang_ = 0;
    bool has_met_unshaped_ = false;
    Typeface typeface_;
};

}  // namespace st7920
