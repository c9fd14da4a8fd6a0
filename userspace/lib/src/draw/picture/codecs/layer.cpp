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
/// Below this a pixel is haze or shadow, which joins no two shapes.
constexpr int least_solid = 32;
/// A drop shadow is dark, but stays below this.
constexpr int least_ink = 224;

}  // namespace

void Layer::add_alpha() {
    check_memory(std::int64_t{width()} * height());
    alpha_.assign(std::int64_t{width()} * height(), 255);
}

Layer Layer::copy() const {
    check_memory(std::int64_t{width()} * height() + std::ssize(alpha_));
    return *this;
}

void Layer::set_row(int y, const std::uint8_t* rgb, int channels, int left, int step) {
    for (int x = left; x < width(); x += step, rgb += channels) {
        const std::uint8_t alpha = channels == 4 ? rgb[3] : 255;
        set(x, y, grey_of(rgb[0], rgb[1], rgb[2], alpha), alpha);
    }
}

void Layer::erase(const Rect& area) {
    for (int y = area.y; y < std::min(area.y + area.height, height()); ++y) {
        for (int x = area.x; x < std::min(area.x + area.width, width()); ++x) {
            set(x, y, Picture::paper, 0);
        }
    }
}

void Layer::paste(const Layer& other, int left, int top, bool blend) {
    for (int y = 0; y < other.height(); ++y) {
        for (int x = 0; x < other.width(); ++x) {
            int grey = other.on_paper_.row(y)[x];
            int alpha = other.alpha_.empty() ? 255 : other.alpha_[y * other.width() + x];
            if (blend && alpha != 255) {
                grey -= (Picture::paper - on_paper_.row(top + y)[left + x]) * (255 - alpha) / 255;
                alpha += alpha_at(left + x, top + y) * (255 - alpha) / 255;
            }
            set(left + x, top + y, std::max(grey, 0), alpha);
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

Picture Layer::flatten() && {
    const auto solid =
        std::ranges::count_if(alpha_, [](int alpha) { return alpha >= least_solid; });
    // With hardly any ground, it is a picture with its corners rounded and not a logo.
    if (std::ssize(alpha_) - solid <= std::ssize(alpha_) / 20) {
        return std::move(on_paper_);
    }
    const auto is_ink = [this](int x, int y) {
        return alpha_at(x, y) >= least_ink && on_paper_.row(y)[x] < palest_ink;
    };
    std::int64_t inked = 0;
    for (int y = 0; y < height(); ++y) {
        for (int x = 0; x < width(); ++x) {
            inked += is_ink(x, y) ? 1 : 0;
        }
    }
    // A few dark specks along a white logo's edge do not make it show.
    for (int y = 0; y < height() && inked > solid / 100; ++y) {
        for (int x = 0; x < width(); ++x) {
            if (is_ink(x, y)) {
                forget_shape_at(x, y);
            }
        }
    }
    for (int y = 0; y < height(); ++y) {
        for (int x = 0; std::uint8_t & grey : on_paper_.row(y)) {
            grey = std::min<int>(grey, 255 - alpha_at(x++, y));
        }
    }
    return std::move(on_paper_);
}

}  // namespace st7920
