// SPDX-License-Identifier: MIT
// Dots in a C array: XBM, image2cpp, LCD Assistant, Marlin's boot screen and the like. A 1 is on.
#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <vector>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "base/bytes.hpp"
#include "draw/picture/codecs/c_source.hpp"
#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

/// One way to read the values.
struct ArrayLayout {
    Size size;
    BitOrder order;
    /// Dots in a value.
    int bits;
    /// Values to pass over.
    std::size_t first = 0;

    /// In a row of values, which is `bits` dots high if they are vertical.
    [[nodiscard]] std::int64_t stride() const {
        return order == BitOrder::vertical ? size.width : (size.width - 1) / bits + 1;
    }
    [[nodiscard]] std::int64_t count() const {
        return stride() *
               (order == BitOrder::vertical ? (size.height - 1) / bits + 1 : size.height);
    }
};

Bitmap lay_out(const SourceArray& array, const ArrayLayout& layout) {
    Picture::check_size(layout.size.width, layout.size.height);
    Bitmap dots(layout.size.width, layout.size.height);
    const bool vertical = layout.order == BitOrder::vertical;
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; x < dots.width(); ++x) {
            const auto at = vertical ? y / layout.bits * layout.stride() + x
                                     : y * layout.stride() + x / layout.bits;
            const int bit = (vertical ? y : x) % layout.bits;
            const int shift = layout.order == BitOrder::msb ? layout.bits - 1 - bit : bit;
            dots.set(x, y, (array.values[layout.first + at] >> shift & 1) != 0);
        }
    }
    return dots;
}

/// How much neighbouring squares of that side differ. A wrong layout tears a picture up.
double roughness(const Bitmap& dots, int side) {
    const auto ink = [&](int left, int top) {
        int sum = 0;
        for (int at = 0; at < side * side; ++at) {
            sum += dots.get(left + at % side, top + at / side) ? 1 : 0;
        }
        return sum;
    };
    double sum = 0;
    for (int y = 0; y + side <= dots.height(); y += side) {
        for (int x = 0; x + side <= dots.width(); x += side) {
            const int across = x + 2 * side <= dots.width() ? ink(x, y) - ink(x + side, y) : 0;
            const int down = y + 2 * side <= dots.height() ? ink(x, y) - ink(x, y + side) : 0;
            sum += across * across + down * down;
        }
    }
    return sum;
}

class ArrayReader {
public:
    ArrayReader(std::string_view source, const std::string& name, const Destination& destination)
        : array_(find_array(source, name)),
          name_(name),
          destination_(destination),
          is_xbm_(array_.name.ends_with("_bits") && !array_.widths.empty()),
          is_marlins_(array_.name.starts_with("custom_start_bmp") ||
                      contains(source, "STATUS_LOGO_WIDTH")),
          is_image2cpps_(array_.name.starts_with("epd_bitmap") || contains(source, "px\n") ||
                         contains(source, "px\r")) {
        if (is_marlins_ && array_.widths.empty()) {
            array_.widths = {128};
        }
        for (const std::uint64_t value : array_.values) {
            const std::uint64_t magnitude = static_cast<std::int64_t>(value) < 0 ? ~value : value;
            while (least_bits_ < 64 && magnitude >> least_bits_ != 0) {
                least_bits_ *= 2;
            }
        }
    }

    Bitmap read() {
        Bitmap dots = choose(layouts());
        if (array_.inverted) {
            dots.invert(dots.bounds());
        }
        return dots;
    }

private:
    [[nodiscard]] std::vector<BitOrder> orders() const {
        if (destination_.bit_order) {
            return {*destination_.bit_order};
        }
        if (is_xbm_ || is_marlins_) {
            return {is_xbm_ ? BitOrder::lsb : BitOrder::msb};
        }
        return {BitOrder::msb, BitOrder::lsb, BitOrder::vertical};
    }

    /// A wide type may hold a byte in each value, or be full.
    [[nodiscard]] std::vector<ArrayLayout> layouts_of(Size size, std::size_t first = 0) const {
        std::vector<ArrayLayout> found;
        const int widest = std::max(array_.type_size != 0 ? 8 * array_.type_size : 32, least_bits_);
        const auto count = static_cast<std::int64_t>(array_.values.size() - first);
        for (int bits = least_bits_; bits <= widest && found.empty(); bits *= 2) {
            for (const BitOrder order : orders()) {
                const ArrayLayout layout = {size, order, bits, first};
                // These two say their own size, and are found with a value or two to spare.
                const int spare = is_xbm_ || is_marlins_ ? 2 : 0;
                if (std::min(size.width, size.height) > 0 && layout.count() <= count &&
                    layout.count() >= count - spare) {
                    found.push_back(layout);
                }
            }
        }
        return found;
    }

    [[nodiscard]] std::vector<Size> stated_sizes() const {
        if (destination_.array_size) {
            return {*destination_.array_size};
        }
        std::vector<Size> sizes;
        for (const int width : array_.widths) {
            for (const int height : array_.heights) {
                sizes.push_back({width, height});
            }
        }
        sizes.insert(sizes.end(), array_.mentioned_sizes.begin(), array_.mentioned_sizes.end());
        if (!array_.widths.empty() && (is_marlins_ || array_.heights.empty())) {
            const int width = array_.widths.front();
            sizes.push_back(
                {width, static_cast<int>(array_.values.size() / ((width - 1) / 8 + 1))});
        }
        return sizes;
    }

    [[nodiscard]] std::vector<ArrayLayout> layouts() const {
        std::vector<Size> sizes = stated_sizes();
        const bool is_stated = destination_.array_size || !array_.widths.empty();
        if (!is_stated) {
            sizes.insert(sizes.end(), {destination_.size, {128, 64}});
        }
        for (const Size size : sizes) {
            if (auto found = layouts_of(size); !found.empty()) {
                return found;
            }
        }
        // LCD Assistant can put the size in front.
        if (const auto& values = array_.values; values.size() > 2 && least_bits_ == 8) {
            const Size in_front = {static_cast<int>(values[0]), static_cast<int>(values[1])};
            if (auto found = layouts_of(destination_.array_size.value_or(in_front), 2);
                !found.empty()) {
                return found;
            }
        }
        if (!is_stated) {
            throw_error(fmt::format("{} does not say what size its {} values make", name_,
                                    array_.values.size()),
                        "state the array's size", array_size_unknown);
        }
        Picture::check_size(sizes.front().width, std::max(sizes.front().height, 1));
        throw_error(fmt::format("{} has {} values, which do not make {}x{} at a bit a dot", name_,
                                array_.values.size(), sizes.front().width, sizes.front().height),
                    "state the array's size", array_size_unknown);
    }

    [[nodiscard]] Bitmap choose(const std::vector<ArrayLayout>& layouts) const {
        std::vector<Bitmap> candidates;
        for (const ArrayLayout& layout : layouts) {
            Bitmap dots = lay_out(array_, layout);
            if (std::ranges::find(candidates, dots) == candidates.end()) {
                candidates.push_back(std::move(dots));
            }
        }
        if (candidates.size() == 1) {
            return candidates.front();
        }
        // image2cpp's default comes first. Single dots tell for a drawing, squares for a dithering.
        const bool has_default = is_image2cpps_ && layouts.front().order == BitOrder::msb;
        const bool is_busy = std::ranges::all_of(candidates, [](const Bitmap& dots) {
            return roughness(dots, 1) > 0.5 * dots.width() * dots.height();
        });
        std::vector<std::pair<double, std::size_t>> ranking;
        ranking.reserve(candidates.size());
        for (const Bitmap& dots : candidates) {
            ranking.emplace_back(roughness(dots, is_busy ? 4 : 1), ranking.size());
        }
        const double of_default = ranking.front().first;
        std::ranges::sort(ranking);
        if (has_default && ranking[0].first >= 0.8 * of_default) {
            return candidates.front();
        }
        if (ranking[0].first >= 0.93 * ranking[1].first) {
            throw_error(fmt::format("{} does not say in which order its bits are", name_),
                        "state the bit order", bit_order_unknown);
        }
        return candidates[ranking[0].second];
    }

    SourceArray array_;
    const std::string& name_;
    const Destination& destination_;
    bool is_xbm_;
    bool is_marlins_;
    bool is_image2cpps_;
    /// What the largest value needs.
    int least_bits_ = 8;
};

}  // namespace

Bitmap decode_c_array(std::string_view file, const std::string& name,
                      const Destination& destination) {
    return ArrayReader(without_zeros_and_mark(file), name, destination).read();
}

}  // namespace st7920
