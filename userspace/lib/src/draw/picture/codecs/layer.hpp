// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <vector>

#include "draw/picture/colours.hpp"

namespace st7920 {

/// A picture that may be transparent in places, while it is being decoded.
class Layer {
public:
    /// Opaque paper.
    Layer(std::int64_t width, std::int64_t height) : on_paper_(width, height) {}

    [[nodiscard]] int width() const { return on_paper_.width(); }
    [[nodiscard]] int height() const { return on_paper_.height(); }

    void set(int x, int y, int red, int green, int blue, int alpha = 255) {
        on_paper_.row(y)[x] = grey_of(red, green, blue, alpha);
        if (alpha != 255 || !alpha_.empty()) {
            alpha_at(x, y) = alpha;
        }
        if (has_room_for_colour() && (red != green || green != blue || !hues_.empty())) {
            const int grey = grey_of(red, green, blue);
            hue_at(0, x, y) = Colours::neutral + (blue - grey) * alpha / 510;
            hue_at(1, x, y) = Colours::neutral + (red - grey) * alpha / 510;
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
    [[nodiscard]] ColourPicture flatten() &&;

private:
    std::uint8_t& alpha_at(int x, int y) {
        if (alpha_.empty()) {
            add_alpha();
        }
        return alpha_[y * width() + x];
    }
    std::uint8_t& hue_at(int plane, int x, int y) {
        if (hues_.empty()) {
            add_hues();
        }
        return hues_[plane].row(y)[x];
    }
    [[nodiscard]] bool has_room_for_colour() const {
        return std::int64_t{width()} * height() <= Colours::max_pixels;
    }
    void add_alpha();
    void add_hues();
    void forget_shape_at(int x, int y);
    void forget_shapes_below(const Picture& plane, int limit, std::int64_t solid);

    Picture on_paper_;
    /// Empty while all is opaque.
    std::vector<std::uint8_t> alpha_;
    /// Empty while all is grey.
    std::vector<Picture> hues_;
};

}  // namespace st7920
