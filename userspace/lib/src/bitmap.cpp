// SPDX-License-Identifier: MIT
#include <st7920/bitmap.hpp>

#include <fmt/core.h>

#include <algorithm>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

// Adds in 64 bits, so that an area far outside the picture cannot overflow.
template <typename Visit>
void for_each_dot_inside(const Bitmap& bitmap, const Rect& area, Visit visit) {
    const auto right = std::min<std::int64_t>(std::int64_t{area.x} + area.width, bitmap.width());
    const auto bottom = std::min<std::int64_t>(std::int64_t{area.y} + area.height, bitmap.height());
    for (int y = std::max(area.y, 0); y < bottom; ++y) {
        for (int x = std::max(area.x, 0); x < right; ++x) {
            visit(x, y);
        }
    }
}

}  // namespace

Bitmap::Bitmap(int width, int height) : width_(width), height_(height) {
    if (width < 0 || height < 0 || width > max_side || height > max_side ||
        std::int64_t{width} * height > max_dots) {
        throw UsageError(
            fmt::format("a bitmap cannot be {}x{}; the limits are {} dots a side and {} in all",
                        width, height, max_side, max_dots));
    }
    bytes_.resize(static_cast<std::size_t>(stride()) * height);
}

Bitmap::Bitmap(int width, int height, std::span<const std::uint8_t> rows) : Bitmap(width, height) {
    if (rows.size() != bytes_.size()) {
        throw UsageError(fmt::format("a {}x{} bitmap takes {} bytes, not {}", width, height,
                                     bytes_.size(), rows.size()));
    }
    std::copy(rows.begin(), rows.end(), bytes_.begin());
    // Padding stays zero, so that equal pictures compare equal.
    if (const int padding = stride() * 8 - width; padding != 0) {
        for (int y = 1; y <= height; ++y) {
            bytes_[y * stride() - 1] &= 0xffU << padding;
        }
    }
}

bool Bitmap::any() const noexcept {
    return std::any_of(bytes_.begin(), bytes_.end(), [](std::uint8_t byte) { return byte != 0; });
}

void Bitmap::fill(const Rect& area, bool on) noexcept {
    for_each_dot_inside(*this, area, [&](int x, int y) { set(x, y, on); });
}

void Bitmap::invert(const Rect& area) noexcept {
    for_each_dot_inside(*this, area, [&](int x, int y) { set(x, y, !get(x, y)); });
}

void Bitmap::paste(const Bitmap& source, int x, int y) noexcept {
    for_each_dot_inside(*this, {x, y, source.width(), source.height()}, [&](int to_x, int to_y) {
        set(to_x, to_y, source.get(to_x - x, to_y - y));
    });
}

Bitmap Bitmap::cropped(const Rect& area) const {
    Bitmap part(area.width, area.height);
    for_each_dot_inside(*this, area,
                        [&](int x, int y) { part.set(x - area.x, y - area.y, get(x, y)); });
    return part;
}

Bitmap Bitmap::rotated(int degrees) const {
    if (degrees % 90 != 0) {
        throw UsageError(fmt::format("cannot turn by {} degrees; use a multiple of 90", degrees));
    }
    Bitmap result = *this;
    for (int quarters = (degrees / 90 % 4 + 4) % 4; quarters > 0; --quarters) {
        Bitmap turned(result.height(), result.width());
        for_each_dot_inside(result, result.bounds(), [&](int x, int y) {
            turned.set(y, result.width() - 1 - x, result.get(x, y));
        });
        result = std::move(turned);
    }
    return result;
}

}  // namespace st7920
