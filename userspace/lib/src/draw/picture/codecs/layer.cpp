// SPDX-License-Identifier: MIT
#include "draw/picture/codecs/layer.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "base/memory.hpp"

namespace st7920 {
namespace {

/// Yellow, pink and light grey are paler than this. Orange and green are not.
constexpr int palest_ink = 176;
/// With less blue than this, as Colours::hues has it, a pale colour is a strong yellow.
constexpr int least_yellow = 80;
/// Below this a pixel is haze or shadow, which joins no two shapes.
constexpr int least_solid = 32;
/// A drop shadow is dark, but stays below this.
constexpr int least_ink = 224;
/// In Colours::cut_out, white is so much darker than no paint at all: enough for an outline, and
/// in a shape that stands alone, enough to be filled.
constexpr int shade_of_white = 24;
constexpr int shade_of_lone_white = 128;

}  // namespace

void Layer::add_alpha() {
    check_memory(std::int64_t{width()} * height());
    alpha_.assign(std::int64_t{width()} * height(), 255);
}

void Layer::add_hues() {
    for (int plane = 0; plane < 2; ++plane) {
        Picture& hue = hues_.emplace_back(width(), height());
        for (int y = 0; y < height(); ++y) {
            std::ranges::fill(hue.row(y), Colours::neutral);
        }
    }
}

Layer Layer::copy() const {
    check_memory((1 + std::ssize(hues_)) * width() * height() + std::ssize(alpha_));
    return *this;
}

void Layer::set_row(int y, const std::uint8_t* rgb, int channels, int left, int step) {
    for (int x = left; x < width(); x += step, rgb += channels) {
        set(x, y, rgb[0], rgb[1], rgb[2], channels == 4 ? rgb[3] : 255);
    }
}

void Layer::erase(const Rect& area) {
    for (int y = area.y; y < std::min(area.y + area.height, height()); ++y) {
        for (int x = area.x; x < std::min(area.x + area.width, width()); ++x) {
            set(x, y, 0, 0, 0, 0);
        }
    }
}

void Layer::paste(const Layer& other, int left, int top, bool blend) {
    for (int y = 0; y < other.height(); ++y) {
        for (int x = 0; x < other.width(); ++x) {
            const int alpha = other.alpha_.empty() ? 255 : other.alpha_[y * other.width() + x];
            // In each plane, what is there adds its difference from no paint at all.
            const auto lay = [&, through = blend ? 255 - alpha : 0](std::uint8_t& under, int over,
                                                                    int unpainted) {
                under = std::clamp(over + (under - unpainted) * through / 255, 0, 255);
            };
            lay(on_paper_.row(top + y)[left + x], other.on_paper_.row(y)[x], Picture::paper);
            if (alpha != 255 || !alpha_.empty()) {
                lay(alpha_at(left + x, top + y), alpha, 0);
            }
            const bool has_hues = has_room_for_colour() && !(hues_.empty() && other.hues_.empty());
            for (int plane = 0; plane < 2 && has_hues; ++plane) {
                lay(hue_at(plane, left + x, top + y),
                    other.hues_.empty() ? Colours::neutral : other.hues_[plane].row(y)[x],
                    Colours::neutral);
            }
        }
    }
}

/// Takes the alpha off all that is joined to the pixel, a run of a row at a time.
void Layer::forget_shape_at(int x, int y) {
    // Oldest first, which keeps only the edge of what is done in memory.
    std::deque<std::pair<int, int>> seeds = {{x, y}};
    for (; !seeds.empty(); seeds.pop_front()) {
        const auto [start, row] = seeds.front();
        std::uint8_t* const alpha = &alpha_at(0, row);
        if (alpha[start] < least_solid) {
            continue;
        }
        int left = start;
        int right = start;
        for (; left > 0 && alpha[left - 1] >= least_solid; --left) {
        }
        for (; right < width() && alpha[right] >= least_solid; ++right) {
        }
        std::fill(alpha + left, alpha + right, 0);
        for (const int next : {row - 1, row + 1}) {
            for (int at = left; at < right && next >= 0 && next < height(); ++at) {
                if (alpha_at(at, next) >= least_solid &&
                    (at == left || alpha_at(at - 1, next) < least_solid)) {
                    seeds.emplace_back(at, next);
                }
            }
        }
    }
}

void Layer::forget_shapes_below(const Picture& plane, int limit, std::int64_t solid) {
    const auto is_ink = [&](int x, int y) {
        return alpha_at(x, y) >= least_ink && plane.row(y)[x] < limit;
    };
    std::int64_t inked = 0;
    for (int y = 0; y < height(); ++y) {
        for (int x = 0; x < width(); ++x) {
            inked += is_ink(x, y) ? 1 : 0;
        }
    }
    // A few specks along a white logo's edge do not make it show.
    for (int y = 0; y < height() && inked > solid / 100; ++y) {
        for (int x = 0; x < width(); ++x) {
            if (is_ink(x, y)) {
                forget_shape_at(x, y);
            }
        }
    }
}

ColourPicture Layer::flatten() && {
    Colours colours = {std::move(hues_), {}};
    const auto solid =
        std::ranges::count_if(alpha_, [](int alpha) { return alpha >= least_solid; });
    // With hardly any ground, it is a picture with its corners rounded and not a logo.
    if (std::ssize(alpha_) - solid <= std::ssize(alpha_) / 20) {
        return {std::move(on_paper_), std::move(colours)};
    }
    std::vector<std::uint8_t> painted;
    if (has_room_for_colour()) {
        painted = alpha_;
        colours.cut_out = on_paper_;
    }
    forget_shapes_below(on_paper_, palest_ink, solid);
    for (int y = 0; y < height(); ++y) {
        for (int x = 0; std::uint8_t & grey : on_paper_.row(y)) {
            grey = std::min<int>(grey, 255 - alpha_at(x++, y));
        }
    }
    // Where colours count, yellow is ink as well.
    if (!colours.hues.empty()) {
        forget_shapes_below(colours.hues[0], least_yellow, solid);
    }
    for (int y = 0; y < height() && colours.cut_out; ++y) {
        for (int x = 0; std::uint8_t & grey : colours.cut_out->row(y)) {
            const int alpha = painted[y * width() + x];
            const int shade =
                alpha_at(x++, y) >= least_solid ? shade_of_lone_white : shade_of_white;
            grey -= std::max(grey - (255 - alpha), 0) * shade / 255;
        }
    }
    return {std::move(on_paper_), std::move(colours)};
}

}  // namespace st7920
