// SPDX-License-Identifier: MIT
#include "draw/picture/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace st7920 {
namespace {

/// Fewer lie on some grid by chance.
constexpr std::size_t least_edges = 6;

/// The places along one axis at which dark meets light somewhere.
struct Edges {
    explicit Edges(const std::vector<std::uint8_t>& marks)
        : length(static_cast<int>(marks.size())) {
        for (int at = 0; at < length; ++at) {
            if (marks[at] != 0) {
                places.push_back(at);
            }
        }
    }

    [[nodiscard]] int span() const { return places.back() - places.front(); }

    /// A grid that was enlarged by a fraction has its edges up to a pixel out.
    [[nodiscard]] bool lie_on(double pitch) const {
        const double slack = std::min(1.5, pitch / 4);
        return std::ranges::all_of(places, [&](int place) {
            return std::abs(std::remainder(place - places.front(), pitch)) < slack;
        });
    }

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

    /// The pixel in the middle of the square that has that dot. Margins are cropped to fit.
    [[nodiscard]] int pixel(int dot, int scale, int room) const {
        const int shown = dots(scale, room);
        const int first =
            std::clamp(before * scale - (shown - inside * scale) / 2, 0, all * scale - shown);
        const int square = (first + dot) / scale - before;
        return std::clamp(static_cast<int>(origin + (square + 0.5) * pitch), 0, length - 1);
    }

    double pitch;
    int origin;
    int length;
    int before;
    int inside;
    int all;
};

std::optional<Bitmap> sample_grid(const Picture& picture, int middle, Size room,
                                  const GridAxis& across, const GridAxis& down) {
    const double exact = std::min(1.0 * room.width / across.all, 1.0 * room.height / down.all);
    const int scale = std::min({std::max(static_cast<int>(std::lround(exact)), 1),
                                room.width / across.least(), room.height / down.least()});
    if (scale == 0) {
        return std::nullopt;
    }
    Bitmap dots(across.dots(scale, room.width), down.dots(scale, room.height));
    for (int y = 0; y < dots.height(); ++y) {
        const auto row = picture.row(down.pixel(y, scale, room.height));
        for (int x = 0; x < dots.width(); ++x) {
            dots.set(x, y, row[across.pixel(x, scale, room.width)] < middle);
        }
    }
    return dots;
}

}  // namespace

std::optional<Bitmap> redraw_blocks(const Picture& picture, int middle, Size room) {
    std::vector<std::uint8_t> column_marks(picture.width());
    std::vector<std::uint8_t> row_marks(picture.height());
    for (int y = 0; y < picture.height(); ++y) {
        const std::uint8_t* const row = picture.row(y).data();
        const std::uint8_t* const above = picture.row(std::max(y - 1, 0)).data();
        for (int x = 0; x < picture.width(); ++x) {
            const bool dark = row[x] < middle;
            column_marks[x] |= dark != (row[std::max(x - 1, 0)] < middle) ? 1 : 0;
            row_marks[y] |= dark != (above[x] < middle) ? 1 : 0;
        }
    }
    const Edges columns(column_marks);
    const Edges rows(row_marks);
    if (std::min(columns.places.size(), rows.places.size()) < least_edges) {
        return std::nullopt;
    }
    for (int squares = 1; squares <= room.width; ++squares) {
        const double pitch = 1.0 * columns.span() / squares;
        // At a pitch of 1 anything is a grid, and fits if only its margins were too wide.
        if ((pitch >= 2 || pitch == 1) && columns.lie_on(pitch) && rows.lie_on(pitch)) {
            return sample_grid(picture, middle, room, {columns, pitch}, {rows, pitch});
        }
    }
    return std::nullopt;
}

}  // namespace st7920
