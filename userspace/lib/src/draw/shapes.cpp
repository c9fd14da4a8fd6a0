// SPDX-License-Identifier: MIT
#include <st7920/shapes.hpp>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <memory>

#include <fmt/core.h>
#include <qrencode.h>

#include "draw/surface.hpp"

namespace st7920 {
namespace {

void check_point(Point point) {
    for (const int value : {point.x, point.y}) {
        if (value < -max_coordinate || value > max_coordinate) {
            throw_usage_error(fmt::format("the coordinate {} is out of range", value),
                              fmt::format("use -{0} to {0}", max_coordinate));
        }
    }
}

void check_length(const char* what, int value, int least) {
    if (value < least || value > max_coordinate) {
        throw_usage_error(fmt::format("the {} cannot be {}", what, value),
                          fmt::format("use {} to {}", least, max_coordinate));
    }
}

Bitmap blank_view(const Display& display) {
    return {display.info().view.width, display.info().view.height};
}

void paint_view(Display& display, const Bitmap& mask, Ink ink) {
    Surface surface(display);
    surface.paint(mask, 0, 0, ink);
    surface.stage();
}

void paint_box(Display& display, Bitmap dots, const Rect& box, Ink ink) {
    Surface surface(display);
    if (ink == Ink::invert) {
        surface.paint(dots, box.x, box.y, ink);
    } else {
        if (ink == Ink::clear) {
            dots.invert(dots.bounds());
        }
        surface.replace(dots, box.x, box.y);
    }
    surface.stage();
}

/// The dot nearest to the true line, at each step along the longer axis.
void trace_line(Bitmap& dots, Point from, Point to) {
    // The same dots from either end, so that a line can be erased from the other.
    if (std::pair(to.x, to.y) < std::pair(from.x, from.y)) {
        std::swap(from, to);
    }
    const int steps = std::max({std::abs(to.x - from.x), std::abs(to.y - from.y), 1});
    const auto part = [steps](int distance, int step) {
        return static_cast<int>(std::lround(static_cast<double>(distance) * step / steps));
    };
    for (int step = 0; step <= steps; ++step) {
        dots.set(from.x + part(to.x - from.x, step), from.y + part(to.y - from.y, step));
    }
}

Rect inset(const Rect& area, int by) {
    return {area.x + by, area.y + by, area.width - 2 * by, area.height - 2 * by};
}

void paint_rect(Display& display, const Rect& area, bool filled, Ink ink) {
    check_point({area.x, area.y});
    check_length("width", area.width, 1);
    check_length("height", area.height, 1);
    Bitmap mask = blank_view(display);
    mask.fill(area, true);
    mask.fill(inset(area, 1), filled);
    paint_view(display, mask, ink);
}

void paint_circle(Display& display, Point centre, int radius, bool filled, Ink ink) {
    check_point(centre);
    check_length("radius", radius, 0);
    Bitmap mask = blank_view(display);
    const auto mirror = [&](int across, int down) {
        for (const int y : {centre.y - down, centre.y + down}) {
            mask.set(centre.x - across, y);
            mask.set(centre.x + across, y);
            mask.fill({centre.x - across, y, filled ? 2 * across : 0, 1}, true);
        }
    };
    for (int near = 0, far = radius; near <= far;) {
        mirror(near, far);
        mirror(far, near);
        ++near;
        far = static_cast<int>(std::lround(std::sqrt(std::max(radius * radius - near * near, 0))));
    }
    paint_view(display, mask, ink);
}

void check_finite(double value) {
    // The bound keeps differences finite too.
    if (!(std::abs(value) <= 1e300)) {
        throw_usage_error(fmt::format("a graph cannot show the value {}", value));
    }
}

using QrCode = std::unique_ptr<QRcode, decltype(&QRcode_free)>;

QrCode encode_qr(std::string_view bytes) {
    if (bytes.empty()) {
        throw_usage_error("a QR code needs some text");
    }
    // The least error correction leaves the largest squares. Only a string gets the denser modes.
    const std::string text(bytes.substr(0, 8192));
    QrCode code(text.find('\0') == text.npos
                    ? QRcode_encodeString(text.c_str(), 0, QR_ECLEVEL_L, QR_MODE_8, 1)
                    : QRcode_encodeData(static_cast<int>(text.size()),
                                        reinterpret_cast<const unsigned char*>(text.data()), 0,
                                        QR_ECLEVEL_L),
                QRcode_free);
    if (!code) {
        throw_usage_error(fmt::format("no QR code holds {} bytes", bytes.size()),
                          "shorten the text");
    }
    return code;
}

}  // namespace

void draw_line(Display& display, Point from, Point to, Ink ink) {
    check_point(from);
    check_point(to);
    Bitmap mask = blank_view(display);
    trace_line(mask, from, to);
    paint_view(display, mask, ink);
}

void draw_rect(Display& display, const Rect& area, Ink ink) {
    paint_rect(display, area, false, ink);
}

void fill_rect(Display& display, const Rect& area, Ink ink) {
    paint_rect(display, area, true, ink);
}

void draw_circle(Display& display, Point centre, int radius, Ink ink) {
    paint_circle(display, centre, radius, false, ink);
}

void fill_circle(Display& display, Point centre, int radius, Ink ink) {
    paint_circle(display, centre, radius, true, ink);
}

void draw_bar(Display& display, const Rect& box, double percent, Ink ink) {
    check_box(box, display.info().view);
    if (!(percent >= 0 && percent <= 100)) {
        throw_usage_error(fmt::format("a bar cannot show {}%", percent), "use 0 to 100");
    }
    Bitmap dots(box.width, box.height);
    // A thin bar has no room for a gap inside its frame, and a thinner one none for the frame.
    const int thickness = std::min(box.width, box.height);
    const int border = thickness >= 6 ? 2 : thickness >= 3 ? 1 : 0;
    dots.fill(dots.bounds(), border > 0);
    dots.fill(inset(dots.bounds(), 1), false);

    Rect level = inset(dots.bounds(), border);
    if (box.height > box.width) {
        level.height = static_cast<int>(std::lround(level.height * percent / 100));
        level.y = box.height - border - level.height;
    } else {
        level.width = static_cast<int>(std::lround(level.width * percent / 100));
    }
    dots.fill(level, true);
    paint_box(display, dots, box, ink);
}

void draw_graph(Display& display, const Rect& box, std::span<const double> values,
                const GraphRange& range, Ink ink) {
    check_box(box, display.info().view);
    if (values.empty()) {
        throw_usage_error("a graph needs at least one value");
    }
    std::ranges::for_each(values, check_finite);
    const auto [least, greatest] = std::ranges::minmax(values);
    const double bottom = range.min.value_or(std::min(least, range.max.value_or(least)));
    const double top = range.max.value_or(std::max(greatest, bottom));
    check_finite(bottom);
    check_finite(top);
    if (range.min && range.max && bottom >= top) {
        throw_usage_error(fmt::format("a graph cannot run from {} up to {}", bottom, top),
                          "make its top greater than its bottom");
    }

    const double flat = range.min ? 0 : range.max ? 1 : 0.5;
    const std::size_t last = std::max<std::size_t>(values.size() - 1, 1);
    const auto point = [&](std::size_t index) {
        const double value = std::clamp(values[std::min(index, values.size() - 1)], bottom, top);
        const double height = top > bottom ? (value - bottom) / (top - bottom) : flat;
        const double along = static_cast<double>(index) / static_cast<double>(last);
        return Point{static_cast<int>(std::lround(along * (box.width - 1))),
                     static_cast<int>(std::lround((1 - height) * (box.height - 1)))};
    };
    Bitmap dots(box.width, box.height);
    for (std::size_t index = 0; index < last; ++index) {
        trace_line(dots, point(index), point(index + 1));
    }
    paint_box(display, dots, box, ink);
}

void draw_qr(Display& display, const Rect& box, std::string_view bytes, Ink ink) {
    check_box(box, display.info().view);
    const QrCode code = encode_qr(bytes);
    const int room = std::min(box.width, box.height);
    // The standard asks for a margin of 4 squares. Scanners manage with 1, and like large squares.
    const int scale = room / (code->width + 2);
    if (scale == 0) {
        throw_usage_error(
            fmt::format("the QR code needs {0}x{0} dots, and has {1}x{1}", code->width + 2, room),
            "shorten the text, or give it more room");
    }
    const int margin = (room - scale * code->width) / 2;
    Bitmap dots(box.width, box.height);
    for (int y = 0; y < code->width; ++y) {
        for (int x = 0; x < code->width; ++x) {
            dots.fill({margin + x * scale, margin + y * scale, scale, scale},
                      (code->data[y * code->width + x] & 1) != 0);
        }
    }
    paint_box(display, dots, box, ink);
}

void erase_box(Display& display, const Rect& box) {
    check_box(box, display.info().view);
    paint_box(display, Bitmap(box.width, box.height), box, Ink::set);
}

}  // namespace st7920
