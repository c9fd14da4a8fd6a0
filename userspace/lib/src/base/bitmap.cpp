// SPDX-License-Identifier: MIT
#include <st7920/bitmap.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

// Calls change(byte, mask, x, y) for each byte with dots in `area`: those that `mask` has, x being
// that of its top bit. Adds in 64 bits, so that an area far outside the bitmap cannot overflow.
template <typename Change>
void for_each_byte(std::vector<std::uint8_t>& bytes, const Bitmap& bitmap, const Rect& area,
                   Change change) {
    const int left = std::max(area.x, 0);
    const auto right = std::min<std::int64_t>(std::int64_t{area.x} + area.width, bitmap.width());
    const auto bottom = std::min<std::int64_t>(std::int64_t{area.y} + area.height, bitmap.height());
    if (left >= right) {
        return;
    }
    const int first = left / 8;
    const int last = static_cast<int>(right - 1) / 8;
    const unsigned first_mask = 0xffU >> left % 8;
    const unsigned last_mask = 0xffU << (8 * (last + 1) - right) & 0xffU;
    for (int y = std::max(area.y, 0); y < bottom; ++y) {
        std::uint8_t* const row = &bytes[y * bitmap.stride()];
        for (int at = first; at <= last; ++at) {
            change(row[at], (at == first ? first_mask : 0xffU) & (at == last ? last_mask : 0xffU),
                   8 * at, y);
        }
    }
}

// The 8 dots from (x, y) rightwards. They start less than 8 dots left of the bitmap.
unsigned eight_dots(const Bitmap& bitmap, int x, int y) {
    const auto row = bitmap.bytes().subspan(y * bitmap.stride(), bitmap.stride());
    const int second = (x + 8) / 8;
    const unsigned pair =
        (second > 0 ? row[second - 1] << 8 : 0) | (second < bitmap.stride() ? row[second] : 0);
    return pair >> (8 - (x + 8) % 8) & 0xff;
}

}  // namespace

Bitmap::Bitmap(int width, int height) : width_(width), height_(height) {
    if (width < 0 || height < 0 || width > max_side || height > max_side ||
        std::int64_t{width} * height > max_dots) {
        throw_usage_error(
            fmt::format("a bitmap cannot be {}x{}", width, height),
            fmt::format("the limits are {} dots a side and {} in all", max_side, max_dots));
    }
    bytes_.resize(static_cast<std::size_t>(stride()) * height);
}

Bitmap::Bitmap(int width, int height, std::span<const std::uint8_t> rows) : Bitmap(width, height) {
    if (rows.size() != bytes_.size()) {
        throw_usage_error(fmt::format("a {}x{} bitmap takes {} bytes, not {}", width, height,
                                      bytes_.size(), rows.size()));
    }
    std::copy(rows.begin(), rows.end(), bytes_.begin());
    // Padding stays zero, so that equal bitmaps compare equal.
    if (const int padding = stride() * 8 - width; padding != 0) {
        for (int y = 1; y <= height; ++y) {
            bytes_[y * stride() - 1] &= 0xffU << padding;
        }
    }
}

bool Bitmap::any() const noexcept {
    // Comparing each byte with the next comes down to one memcmp().
    return !bytes_.empty() &&
           (bytes_.front() != 0 || !std::equal(bytes_.begin() + 1, bytes_.end(), bytes_.begin()));
}

Rect Bitmap::inked_area() const noexcept {
    int left = width_;
    int top = height_;
    int right = 0;
    int bottom = 0;
    for (int y = 0; y < height_; ++y) {
        for (int x = 0; x < width_; x += 8) {
            if (const std::uint8_t byte = bytes_[y * stride() + x / 8]; byte != 0) {
                left = std::min(left, x + std::countl_zero(byte));
                right = std::max(right, x + 8 - std::countr_zero(byte));
                top = std::min(top, y);
                bottom = y + 1;
            }
        }
    }
    return left < right ? Rect{left, top, right - left, bottom - top} : Rect{};
}

void Bitmap::fill(const Rect& area, bool on) noexcept {
    for_each_byte(bytes_, *this, area, [on](std::uint8_t& byte, unsigned mask, int, int) {
        byte = on ? byte | mask : byte & ~mask;
    });
}

void Bitmap::invert(const Rect& area) noexcept {
    for_each_byte(bytes_, *this, area,
                  [](std::uint8_t& byte, unsigned mask, int, int) { byte ^= mask; });
}

void Bitmap::paste(const Bitmap& source, int x, int y) noexcept {
    // Whole bytes of a frame, as in a video or from Python, are copied as they are.
    const int whole =
        x % 8 == 0 && x <= 0 && x > -source.width() ? std::min(width_, x + source.width()) / 8 : 0;
    const auto bottom = std::min<std::int64_t>(std::int64_t{y} + source.height(), height_);
    for (int row = std::max(y, 0); row < bottom && whole > 0; ++row) {
        std::copy_n(&source.bytes_[(row - y) * source.stride() - x / 8], whole,
                    &bytes_[row * stride()]);
    }
    const int done = whole > 0 ? 8 * whole - x : 0;
    for_each_byte(bytes_, *this, {x + done, y, source.width() - done, source.height()},
                  [&](std::uint8_t& byte, unsigned mask, int to_x, int to_y) {
                      byte = (byte & ~mask) | (eight_dots(source, to_x - x, to_y - y) & mask);
                  });
}

Bitmap Bitmap::cropped(const Rect& area) const {
    Bitmap part(area.width, area.height);
    // The least int has no negative, and is as far outside as this.
    part.paste(*this, -std::max(area.x, -max_side), -std::max(area.y, -max_side));
    return part;
}

Bitmap Bitmap::rotated(int degrees) const {
    if (degrees % 90 != 0) {
        throw_usage_error(fmt::format("cannot turn by {} degrees", degrees),
                          "use a multiple of 90");
    }
    Bitmap result = *this;
    for (int quarters = (degrees / 90 % 4 + 4) % 4; quarters > 0; --quarters) {
        Bitmap turned(result.height(), result.width());
        for (int y = 0; y < result.height(); ++y) {
            for (int x = 0; x < result.width(); ++x) {
                turned.set(y, result.width() - 1 - x, result.get(x, y));
            }
        }
        result = std::move(turned);
    }
    return result;
}

}  // namespace st7920
