// SPDX-License-Identifier: MIT
// The shapes that show a value, and replace all of their box.
#include <algorithm>
#include <cmath>
#include <memory>

#include <fmt/core.h>
#include <qrencode.h>

#include <st7920/shapes.hpp>

#include "base/check_index.hpp"
#include "draw/area.hpp"
#include "draw/line.hpp"
#include "draw/surface.hpp"
#include "draw/units.hpp"

namespace st7920 {
namespace {

/// What the panel shows of a box.
class Gauge {
public:
    Gauge(Display& display, const Rect& whole)
        : seen(intersection(tamed(whole), area_of(display.info().view))),
          box(moved_by(whole, -seen.x, -seen.y)),
          dots(seen.width, seen.height),
          display_(display) {}

    void paint(Ink ink, bool keeps_the_rest = false) {
        Surface surface(display_);
        if (ink == Ink::invert || keeps_the_rest) {
            surface.paint(dots, seen.x, seen.y, ink);
        } else {
            dots.invert(ink == Ink::clear ? dots.bounds() : Rect{});
            surface.replace(dots, seen.x, seen.y);
        }
        surface.stage();
    }

    Rect seen;
    /// All of it, counted from the corner of the dots.
    Rect box;
    Bitmap dots;

private:
    Display& display_;
};

int part_of(int length, double share) {
    return static_cast<int>(std::lround(length * share));
}

/// The bound keeps differences finite too.
std::optional<double> plottable(std::optional<double> value) {
    constexpr double most = 1e300;
    return value && std::isfinite(*value) ? std::optional(std::clamp(*value, -most, most))
                                          : std::nullopt;
}

/// Gives each value its height in a graph, from 0 to 1.
class GraphScale {
public:
    GraphScale(std::span<const double> values, const GraphRange& range) {
        double least = INFINITY;
        double greatest = -least;
        for (const double each : values) {
            least = std::min(least, plottable(each).value_or(least));
            greatest = std::max(greatest, plottable(each).value_or(greatest));
        }
        const std::optional<double> min = plottable(range.min);
        const std::optional<double> max = plottable(range.max);
        bottom_ = min.value_or(std::min(least, max.value_or(least)));
        top_ = std::max(max.value_or(greatest), bottom_);
        flat_ = min ? 0 : max ? 1 : 0.5;
    }

    [[nodiscard]] double height_of(double value) const {
        return top_ > bottom_ ? (std::clamp(value, bottom_, top_) - bottom_) / (top_ - bottom_)
                              : flat_;
    }

private:
    double bottom_;
    double top_;
    double flat_;
};

/// `from` is not to the right of `to`.
void fill_beneath(Gauge& graph, Point from, Point to) {
    for (int x = std::max(from.x, 0); x <= std::min(to.x, graph.dots.width() - 1); ++x) {
        const double along = to.x > from.x ? 1.0 * (x - from.x) / (to.x - from.x) : 1;
        const int top = std::max(from.y + part_of(to.y - from.y, along), 0);
        graph.dots.fill({x, top, 1, graph.dots.height()}, true);
    }
}

using QrCode = std::unique_ptr<QRcode, decltype(&QRcode_free)>;

QrCode encode_qr(std::string_view bytes) {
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

void draw_bar(Display& display, const Rect& box, double percent, Ink ink) {
    Gauge bar(display, box);
    // A thin bar has no room for a gap inside its frame, and a thinner one none for the frame.
    const int thickness = std::min(bar.box.width, bar.box.height);
    const int border = thickness >= 6 ? 2 : thickness >= 3 ? 1 : 0;
    bar.dots.fill(bar.box, border > 0);
    bar.dots.fill(inset(bar.box, 1), false);

    percent = std::isfinite(percent) ? std::clamp(percent, 0.0, 100.0) : 0;
    const auto filled = [percent](int length) {
        return static_cast<int>(std::lround(length * percent / 100));
    };
    Rect level = inset(bar.box, border);
    if (bar.box.height > bar.box.width) {
        level.y += level.height - filled(level.height);
        level.height = filled(level.height);
    } else {
        level.width = filled(level.width);
    }
    bar.dots.fill(level, true);
    bar.paint(ink);
}

void draw_graph(Display& display, const Rect& box, std::span<const double> values,
                const GraphRange& range, Ink ink) {
    draw_plot(display, box,
              {.values = {values.begin(), values.end()},
               .min = range.min.value_or(NAN),
               .max = range.max.value_or(NAN),
               .ink = ink});
}

void draw_plot(Display& display, const Rect& box, const Plot& plot, const WarningHandler& handler) {
    const auto [values, range] = in_one_unit(plot, handler);
    Gauge graph(display, box);
    const GraphScale scale(values, range);
    // A single value is a level line.
    const std::size_t last = std::max<std::size_t>(values.size(), 2) - 1;
    Point previous;
    bool is_after_gap = true;
    for (std::size_t index = 0; index <= last && !values.empty(); ++index) {
        const double value = values[std::min(index, values.size() - 1)];
        if (!std::isfinite(value)) {
            is_after_gap = true;
            continue;
        }
        const double along = static_cast<double>(index) / static_cast<double>(last);
        const Point point = {
            graph.box.x + part_of(graph.box.width - 1, along),
            graph.box.y + part_of(graph.box.height - 1, 1 - scale.height_of(value))};
        trace_line(graph.dots, is_after_gap ? point : previous, point);
        if (plot.fill) {
            fill_beneath(graph, is_after_gap ? point : previous, point);
        }
        is_after_gap = false;
        previous = point;
    }
    graph.paint(plot.ink, plot.over);
}

void draw_qr(Display& display, const Rect& box, std::string_view bytes, Ink ink) {
    Gauge square(display, box);
    if (bytes.empty()) {
        return square.paint(ink);
    }
    const QrCode code = encode_qr(bytes);
    const int room = std::min(square.seen.width, square.seen.height);
    // The standard asks for a margin of 4 squares. Scanners manage with 1, and like large squares.
    const int scale = room / (code->width + 2);
    if (scale == 0) {
        throw_usage_error(
            fmt::format("the QR code needs {0}x{0} dots, and has {1}", code->width + 2,
                        room == 0 ? "no room on the panel" : fmt::format("{0}x{0}", room)),
            room == 0 ? "move it" : "shorten the text, or give it more room");
    }
    const int margin = (room - scale * code->width) / 2;
    for (int y = 0; y < code->width; ++y) {
        for (int x = 0; x < code->width; ++x) {
            square.dots.fill({margin + x * scale, margin + y * scale, scale, scale},
                             (code->data[y * code->width + x] & 1) != 0);
        }
    }
    square.paint(ink);
}

void draw_qr_at(Display& display, Point corner, std::string_view bytes, Ink ink) {
    const Rect rest = intersection(tamed({corner.x, corner.y, 2 * far_away, 2 * far_away}),
                                   area_of(display.info().view));
    const int side = std::min(rest.width, rest.height);
    draw_qr(display, {rest.x, rest.y, side, side}, bytes, ink);
}

void erase_box(Display& display, const Rect& box) {
    Gauge(display, box).paint(Ink::set);
}

void erase_row(Display& display, int row) {
    check_index("row", row, display.info().rows());
    erase_box(display, {0, row * cell_height, display.info().view.width, cell_height});
}

}  // namespace st7920
