// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string_view>

#include <st7920/picture.hpp>
#include <st7920/text.hpp>

#include "draw/surface.hpp"
#include "draw/text/line_breaker.hpp"
#include "draw/text/typeface.hpp"

namespace st7920 {

struct __attribute__((visibility("hidden"))) TextSettings::Values {
    std::optional<Size> box;
    WarningHandler warn;
};

/// The part of a panel that TextOptions pick, and the typeface that goes in it.
class TextBox {
public:
    /// Throws UsageError for options that the panel cannot meet.
    TextBox(Display& display, const TextOptions& options, const TextSettings& settings);

    [[nodiscard]] const Rect& area() const { return area_; }
    Typeface& typeface() { return typeface_; }
    /// How many lines fit in full, and how many at least in part.
    [[nodiscard]] int whole_lines() const { return area_.height / typeface_.line_height(); }
    [[nodiscard]] int visible_lines() const {
        return typeface_.in_cells() ? whole_lines()
                                    : (area_.height - 1) / typeface_.line_height() + 1;
    }

    void warn(const Warning& warning) const;
    /// Warns, once, of a script that this does not serve.
    ShapedText shape(std::u32string_view text);
    LineBreaker break_lines(const ShapedText& text, Overflow overflow);
    /// Stages the lines from the top down. Returns false if the bottom edge cut off any dots.
    bool stage(std::vector<Line> lines);
    /// All of a box, or else the lines from edge to edge. Sets `cut_off` if the bottom edge will
    /// cut off any dots.
    Bitmap draw_in_font(std::span<const Line> lines, bool& cut_off);

private:
    [[nodiscard]] int width_taken_by(const Line& line) const;
    [[nodiscard]] Rect line_area(int index) const;
    void invert(Bitmap& sheet) const;
    void put_in_rows(Surface& surface, std::span<const Line> lines);
    void put_in_boxed_rows(Surface& surface, std::span<const Line> lines);
    void put_in_cells(Surface& surface, const Line& line, int row);
    void paste_lines(Surface& surface, std::span<const Line> lines, const Bitmap& sheet) const;

    Display& display_;
    TextOptions options_;
    WarningHandler warn_;
    bool has_met_unshaped_ = false;
    /// Whether the settings bound the area, so that nothing outside it may change.
    bool boxed_;
    Rect area_;
    Typeface typeface_;
};

}  // namespace st7920
