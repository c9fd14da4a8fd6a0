// SPDX-License-Identifier: MIT
#include "draw/picture/blocks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace st7920 {
namespace {

/// Fewer lie on some grid by chance.
constexpr std::size_t least_edges = 6;

/// The smallest QR code has 21 squares a side, and its outer edges may be those of the picture.
constexpr int least_busy_squares = 19;

/// How often dark meets light at each place along one axis.
using EdgeCounts = std::vector<int>;

/// The places at which it does so more than `ignored` times.
struct Edges {
    Edges(const EdgeCounts& all, int ignored) : counts(all), length(static_cast<int>(all.size())) {
        for (int at = 0; at < length; ++at) {
            if (counts[at] > ignored) {
                places.push_back(at);
            }
        }
    }

    [[nodiscard]] int span() const { return places.back() - places.front(); }
    [[nodiscard]] double error(int place, double pitch) const {
        return std::abs(std::remainder(place - places.front(), pitch));
    }

    /// A grid that was enlarged by a fraction has its edges up to a pixel out.
    [[nodiscard]] bool lie_on(double pitch) const {
        return std::ranges::all_of(
            places, [&](int place) { return error(place, pitch) < std::min(1.5, pitch / 4); });
    }

    /// Blur rounds the corners, which strews edges between the lines. By chance half
    /// would be near, or up to three quarters if a square is only a few pixels.
    [[nodiscard]] bool crowd_around(double pitch) const {
        std::int64_t near = 0;
        std::int64_t all = 0;
        for (int at = 0; at < length; ++at) {
            near += error(at, pitch) <= pitch / 4 ? counts[at] : 0;
            all += counts[at];
        }
        return near >= all * (pitch < 4.5 ? 85 : 78) / 100 &&
               std::ssize(places) >= least_busy_squares &&
               span() >= (least_busy_squares - 0.5) * pitch;
    }

    const EdgeCounts& counts;
    int length;
    std::vector<int> places;
};

/// The squares along one axis: those between the outermost edges, and a margin at each end.
struct GridAxis {
    GridAxis(const Edges& edges, double square)
        : pitch(square),
          origin(edges.places.front()),
          length(edges.length),
          before(static_cast<int>(std::lround(origin / pitch))),
          inside(static_cast<int>(std::lround(edges.span() / pitch))),
          all(before + inside +
              static_cast<int>(std::lround((length - edges.places.back()) / pitch))) {}

    /// With no more than a square of each margin.
    [[nodiscard]] int least() const { return std::min(all, inside + 2); }
    [[nodiscard]] int dots(int scale, int room) const { return std::min(all * scale, room); }

    /// The pixel in the middle of the square that has that place.
    [[nodiscard]] int middle(double place) const {
        const double square = std::floor((place - origin) / pitch);
        return std::clamp(static_cast<int>(origin + (square + 0.5) * pitch), 0, length - 1);
    }

    /// Likewise for a dot. Margins are cropped to fit.
    [[nodiscard]] int pixel(int dot, int scale, int room) const {
        const int shown = dots(scale, room);
        const int first =
            std::clamp(before * scale - (shown - inside * scale) / 2, 0, all * scale - shown);
        const int square = (first + dot) / scale - before;
        return middle(origin + (square + 0.5) * pitch);
    }

    /// For each pixel, the middles of the squares that it may belong to, given a blurred edge.
    [[nodiscard]] std::vector<std::array<int, 2>> candidates() const {
        const double blur = std::clamp(0.75, pitch / 4, pitch / 2.5);
        std::vector<std::array<int, 2>> middles(length);
        for (int at = 0; at < length; ++at) {
            middles[at] = {middle(at + 0.5 - blur), middle(at + 0.5 + blur)};
        }
        return middles;
    }

    double pitch;
    int origin;
    int length;
    int before;
    int inside;
    int all;
};

/// Whether nearly every pixel is as black or as white as one of the squares around it. A QR code
/// need not be so `exactly`: it may be blurred, or have a logo on it. `tones` tell a pale shape
/// from a transparent ground.
bool reproduces(const Picture& picture, const Picture& tones, const Levels& levels,
                const GridAxis& across, const GridAxis& down, bool exactly) {
    const int slack = (levels.white - levels.black) / (exactly ? 24 : 3);
    const auto columns = across.candidates();
    const auto rows = down.candidates();
    std::int64_t dark = 0;
    std::int64_t lost = 0;
    for (int y = 0; y < picture.height(); ++y) {
        const std::uint8_t* const upper = picture.row(rows[y][0]).data();
        const std::uint8_t* const lower = picture.row(rows[y][1]).data();
        for (int x = 0; const int grey : picture.row(y)) {
            const auto [left, right] = columns[x];
            const int tone = tones.row(y)[x++];
            const auto [least, most] =
                std::minmax({upper[left], upper[right], lower[left], lower[right]});
            dark += grey < levels.middle ? 1 : 0;
            lost += (least >= levels.middle && tone < levels.white - slack) ||
                    (most < levels.middle && grey > levels.black + slack);
        }
    }
    const std::int64_t ink =
        std::min(dark, std::int64_t{picture.width()} * picture.height() - dark);
    return lost <= ink / (exactly ? 25 : 5);
}

std::optional<Bitmap> sample_grid(const Picture& picture, const Levels& levels, Size room,
                                  const GridAxis& across, const GridAxis& down) {
    const double exact = std::min(1.0 * room.width / across.all, 1.0 * room.height / down.all);
    const int scale = std::min({std::max(static_cast<int>(std::lround(exact)), 1),
                                room.width / across.least(), room.height / down.least()});
    if (scale == 0) {
        return std::nullopt;
    }
    const Size size = {across.dots(scale, room.width), down.dots(scale, room.height)};
    return dots_where(size, [&](int x, int y) {
        const auto row = picture.row(down.pixel(y, scale, room.height));
        return row[across.pixel(x, scale, room.width)] < levels.middle;
    });
}

}  // namespace

std::optional<Bitmap> redraw_blocks(const Picture& picture, const Colours& colours,
                                    const Levels& levels, Size room) {
    EdgeCounts upright(picture.width());
    EdgeCounts level(picture.height());
    for (int y = 0; y < picture.height(); ++y) {
        const std::uint8_t* const row = picture.row(y).data();
        const std::uint8_t* const above = picture.row(std::max(y - 1, 0)).data();
        for (int x = 0; x < picture.width(); ++x) {
            const bool dark = row[x] < levels.middle;
            upright[x] += dark != (row[std::max(x - 1, 0)] < levels.middle) ? 1 : 0;
            level[y] += dark != (above[x] < levels.middle) ? 1 : 0;
        }
    }
    for (const bool exactly : {true, false}) {
        const Edges columns(upright, exactly ? 0 : std::ranges::max(upright) / 8);
        const Edges rows(level, exactly ? 0 : std::ranges::max(level) / 8);
        if (std::min(columns.places.size(), rows.places.size()) < least_edges) {
            continue;
        }
        for (int squares = 1; squares <= room.width; ++squares) {
            const double pitch = 1.0 * columns.span() / squares;
            // At a pitch of 1 anything is a grid, and fits if only its margins were too wide.
            if (exactly ? (pitch >= 2 || pitch == 1) && columns.lie_on(pitch) && rows.lie_on(pitch)
                        : pitch > 2.25 && columns.crowd_around(pitch) && rows.crowd_around(pitch)) {
                if (reproduces(picture, colours.cut_out ? *colours.cut_out : picture, levels,
                               {columns, pitch}, {rows, pitch}, exactly)) {
                    return sample_grid(picture, levels, room, {columns, pitch}, {rows, pitch});
                }
                break;
            }
        }
    }
    return std::nullopt;
}

}  // namespace st7920
