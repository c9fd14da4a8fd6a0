// SPDX-License-Identifier: MIT
// Shapes on the panel. Each is staged, for Display::commit() to send, and takes the framebuffer's
// place as text does. Coordinates are dots of the view, from its top left corner.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include <st7920/bitmap.hpp>
#include <st7920/display.hpp>
#include <st7920/export.hpp>

namespace st7920 {

/// Bounds every coordinate, its negative, and every length.
inline constexpr int max_coordinate = 32767;

struct Point {
    int x = 0;
    int y = 0;
};

/// What a shape does to its dots.
enum class Ink : std::uint8_t { set, clear, invert };

// These may reach past the panel's edges, and change no dot but their own.

/// Both ends are part of it.
ST7920_API void draw_line(Display& display, Point from, Point to, Ink ink = Ink::set);
ST7920_API void draw_rect(Display& display, const Rect& area, Ink ink = Ink::set);
ST7920_API void fill_rect(Display& display, const Rect& area, Ink ink = Ink::set);
/// It is 2 * radius + 1 dots across.
ST7920_API void draw_circle(Display& display, Point centre, int radius, Ink ink = Ink::set);
ST7920_API void fill_circle(Display& display, Point centre, int radius, Ink ink = Ink::set);

// These take a box that lies within the panel. Unless they invert, they give the rest of the box
// the opposite of their ink, so a new value replaces the old one.

/// A frame that fills from the left, or from the bottom if it is higher than wide.
ST7920_API void draw_bar(Display& display, const Rect& box, double percent, Ink ink = Ink::set);

/// The values at the bottom and the top of a graph. Unset, they are the least and the greatest.
struct GraphRange {
    std::optional<double> min = {};
    std::optional<double> max = {};
};

/// A line through the values, which are spread from the left edge to the right.
ST7920_API void draw_graph(Display& display, const Rect& box, std::span<const double> values,
                           const GraphRange& range = {}, Ink ink = Ink::set);

/// As large as fits with a blank margin, in a square at the top left of the box.
ST7920_API void draw_qr(Display& display, const Rect& box, std::string_view bytes,
                        Ink ink = Ink::set);

/// Erases the text and the dots in a box that lies within the panel.
ST7920_API void erase_box(Display& display, const Rect& box);

}  // namespace st7920
