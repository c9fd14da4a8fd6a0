// SPDX-License-Identifier: MIT
// The C interface's shapes.
#include <vector>

#include <st7920/shapes.hpp>
#include <st7920/text.hpp>

#include "c/handles.hpp"

using namespace st7920;

int st7920_display_clear(st7920_display* display) {
    return guarded([&] { erase_all(display_of(display)); });
}

int st7920_display_clear_box(st7920_display* display, int x, int y, int width, int height) {
    return guarded([&] { erase_box(display_of(display), {x, y, width, height}); });
}

int st7920_display_clear_row(st7920_display* display, int row) {
    return guarded([&] { erase_row(display_of(display), row); });
}

int st7920_display_dot(st7920_display* display, int x, int y, st7920_ink ink) {
    return drawing(display, [&](Display& panel) { draw_dot(panel, {x, y}, ink_of(ink)); });
}

int st7920_display_line(st7920_display* display, int x0, int y0, int x1, int y1, st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        draw_line(panel, {x0, y0}, {x1, y1}, ink_of(ink));
    });
}

int st7920_display_rect(st7920_display* display, int x, int y, int width, int height, bool fill,
                        st7920_ink ink) {
    return st7920_display_rounded_rect(display, x, y, width, height, 0, fill, ink);
}

int st7920_display_rounded_rect(st7920_display* display, int x, int y, int width, int height,
                                int radius, bool fill, st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        (fill ? fill_rounded_rect : draw_rounded_rect)(panel, {x, y, width, height}, radius,
                                                       ink_of(ink));
    });
}

int st7920_display_ellipse(st7920_display* display, int x, int y, int width, int height, bool fill,
                           st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        (fill ? fill_ellipse : draw_ellipse)(panel, {x, y, width, height}, ink_of(ink));
    });
}

int st7920_display_polygon(st7920_display* display, const st7920_xy* corners, size_t count,
                           bool fill, st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        std::vector<Point> points;
        for (const st7920_xy& corner : needed(corners, count, "corners")) {
            points.push_back({corner.x, corner.y});
        }
        (fill ? fill_polygon : draw_polygon)(panel, points, ink_of(ink));
    });
}

int st7920_display_circle(st7920_display* display, int x, int y, int radius, bool fill,
                          st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        (fill ? fill_circle : draw_circle)(panel, {x, y}, radius, ink_of(ink));
    });
}

int st7920_display_bar(st7920_display* display, int x, int y, int width, int height, double percent,
                       st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        draw_bar(panel, {x, y, width, height}, percent, ink_of(ink));
    });
}

int st7920_display_graph(st7920_display* display, int x, int y, int width, int height,
                         const double* values, size_t count, double min, double max,
                         st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        draw_graph(panel, {x, y, width, height}, needed(values, count, "values"), {min, max},
                   ink_of(ink));
    });
}

int st7920_display_plot(st7920_display* display, int x, int y, int width, int height,
                        const st7920_reading* values, size_t count, st7920_reading min,
                        st7920_reading max, bool fill, bool over, st7920_ink ink) {
    const auto value_of = [](const st7920_reading& each) {
        return each.text != nullptr ? PlotValue(each.text) : PlotValue(each.number);
    };
    return drawing(display, [&](Display& panel) {
        Plot plot = {{}, value_of(min), value_of(max), fill, over, ink_of(ink)};
        for (const st7920_reading& each : needed(values, count, "values")) {
            plot.values.push_back(value_of(each));
        }
        draw_plot(panel, {x, y, width, height}, plot, collect_warnings(*display));
    });
}

int st7920_display_qr(st7920_display* display, int x, int y, int width, int height,
                      const char* text, size_t length, st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        draw_qr(panel, {x, y, width, height}, text_at(text, length), ink_of(ink));
    });
}

int st7920_display_qr_at(st7920_display* display, int x, int y, const char* text, size_t length,
                         st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        draw_qr_at(panel, {x, y}, text_at(text, length), ink_of(ink));
    });
}
