// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <vector>

#include <st7920/picture.hpp>

namespace st7920 {

/// A picture that may be transparent in places, while it is being decoded.
class Layer {
public:
    /// Opaque paper.
    Layer(std::int64_t width, std::int64_t height) : on_paper_(width, height) {}

    [[nodiscard]] int width() const { return on_paper_.width(); }
    [[nodiscard]] int height() const { return on_paper_.height(); }

    /// `grey` is as grey_of() gives it for that `alpha`.
    void set(int x, int y, std::uint8_t grey, std::uint8_t alpha = 255) {
        on_paper_.row(y)[x] = grey;
        if (alpha != 255 || !alpha_.empty()) {
            alpha_at(x, y) = alpha;
        }
    }
    /// Sets every `step`th pixel of a row from `left` on, from 3 or 4 bytes each.
    void set_row(int y, const std::uint8_t* rgb, int channels, int left = 0, int step = 1);
    /// Makes transparent what lies within the layer of `area`.
    void erase(const Rect& area);
    /// `other` must fit. Where it is transparent, this layer shows through if `blend` is set.
    void paste(const Layer& other, int left, int top, bool blend);

    /// Throws if there is no memory for one.
    [[nodiscard]] Layer copy() const;

    /// Laid on paper. A shape that is pale all over would vanish there, so it comes out black.
    [[nodiscard]] Picture flatten() &&;

private:
    std::uint8_t& alpha_at(int x, int y) {
        if (alpha_.empty()) {
            add_alpha();
        }
        return alpha_[y * width() + x];
    }
    void add_alpha();
    void forget_shape_at(int x, int y);

    Picture on_paper_;
    /// Empty while all is opaque.
    std::vector<std::uint8_t> alpha_;
};

}  // namespace st7920
