// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

#include <st7920/picture.hpp>

namespace st7920 {

/// Where the dots of a frame are among values that hold a bit for each.
struct BitLayout {
    Size size;
    BitOrder order;
    /// Dots in a value.
    int bits = 8;

    /// Of the values in a frame.
    [[nodiscard]] std::int64_t count() const {
        return stride() *
               (order == BitOrder::vertical ? (size.height - 1) / bits + 1 : size.height);
    }

    template <typename Value>
    [[nodiscard]] bool is_set(const Value* frame, int x, int y) const {
        if (order == BitOrder::vertical) {
            return (frame[y / bits * stride() + x] >> y % bits & 1) != 0;
        }
        const int shift = order == BitOrder::msb ? bits - 1 - x % bits : x % bits;
        return (frame[y * stride() + x / bits] >> shift & 1) != 0;
    }

private:
    /// Values in a row, which is `bits` dots high if they are vertical.
    [[nodiscard]] std::int64_t stride() const {
        return order == BitOrder::vertical ? size.width : (size.width - 1) / bits + 1;
    }
};

}  // namespace st7920
