// SPDX-License-Identifier: MIT
// Shapes on the panel. Each is staged, for Display::commit() to send, and takes the framebuffer's
// place as text does. Coordinates are dots of the view, from its top left corner.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <st7920/bitmap.hpp>
#include <st7920/display.hpp>
#include <st7920/export.hpp>

namespace st7920 {

/// A coordinate that is far beyond any panel. Greater ones are taken too.
inline constexpr int max_coordinate = 32767;

struct Point {
    int x = 0;
    int y = 0;
};

// Every shape is clipped at the panel's edges, and one with no width or height draws nothing.

// These change no dot but their own.

ST7920_API void draw_dot(Display& display, Point at, Ink ink = Ink::set);
/// Both ends are part of it.
ST7920_API void draw_line(Display& display, Point from, Point to, Ink ink = Ink::set);
ST7920_API void draw_rect(Display& display, const Rect& area, Ink ink = Ink::set);
ST7920_API void fill_rect(Display& display, const Rect& area, Ink ink = Ink::set);
/// The corners are quarters of a circle, or as near to that radius as the area allows.
ST7920_API void draw_rounded_rect(Display& display, const Rect& area, int radius,
                                  Ink ink = Ink::set);
ST7920_API void fill_rounded_rect(Display& display, const Rect& area, int radius,
                                  Ink ink = Ink::set);
/// It is 2 * radius + 1 dots across.
ST7920_API void draw_circle(Display& display, Point centre, int radius, Ink ink = Ink::set);
ST7920_API void fill_circle(Display& display, Point centre, int radius, Ink ink = Ink::set);
/// It touches all four sides of the area.
ST7920_API void draw_ellipse(Display& display, const Rect& area, Ink ink = Ink::set);
ST7920_API void fill_ellipse(Display& display, const Rect& area, Ink ink = Ink::set);
/// Lines through three corners or more, and back to the first. Where a filled one overlaps itself,
/// it has a hole.
ST7920_API void draw_polygon(Display& display, std::span<const Point> corners, Ink ink = Ink::set);
ST7920_API void fill_polygon(Display& display, std::span<const Point> corners, Ink ink = Ink::set);

// These take a box. Unless they invert, they give the rest of the box the opposite of their ink,
// so a new value replaces the old one.

/// A frame that fills from the left, or from the bottom if it is higher than wide. The value is
/// kept within 0 to 100, and one that is not finite leaves the bar empty.
ST7920_API void draw_bar(Display& display, const Rect& box, double percent, Ink ink = Ink::set);

/// The values at the bottom and the top of a graph. Unset or not finite, they are the least and
/// the greatest.
struct GraphRange {
    std::optional<double> min = {};
    std::optional<double> max = {};
};

/// A line through the values, which are spread from the left edge to the right. It has a gap at
/// each that is not finite.
ST7920_API void draw_graph(Display& display, const Rect& box, std::span<const double> values,
                           const GraphRange& range = {}, Ink ink = Ink::set);

/// A number, or a reading as parse_reading() takes it.
using PlotValue = std::variant<double, std::string>;

/// A graph of readings. Where their prefixes differ, as in 950K and 1.1M, those count.
struct Plot {
    std::vector<PlotValue> values;
    /// As in GraphRange. One with no unit has the smallest of the values'.
    PlotValue min = std::numeric_limits<double>::quiet_NaN();
    PlotValue max = std::numeric_limits<double>::quiet_NaN();
    /// Takes in all that is beneath the line.
    bool fill = false;
    /// Changes no dot but its own, and so can share its box with another.
    bool over = false;
    Ink ink = Ink::set;
};

/// The handler is told of a reading that has no number, and of units that differ.
ST7920_API void draw_plot(Display& display, const Rect& box, const Plot& plot,
                          const WarningHandler& handler = {});

/// As large as fits with a blank margin, in a square at the top left of what the panel shows of the
/// box. Throws UsageError if it cannot fit. With no bytes, the box is left blank.
ST7920_API void draw_qr(Display& display, const Rect& box, std::string_view bytes,
                        Ink ink = Ink::set);
/// The box is the square from that corner to the nearer edge.
ST7920_API void draw_qr_at(Display& display, Point corner, std::string_view bytes,
                           Ink ink = Ink::set);

/// Erases the text and the dots in a box, or in a row of cells, which the panel must have.
ST7920_API void erase_box(Display& display, const Rect& box);
ST7920_API void erase_row(Display& display, int row);

}  // namespace st7920
