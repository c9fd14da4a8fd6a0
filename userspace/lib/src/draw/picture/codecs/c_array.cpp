// SPDX-License-Identifier: MIT
// Dots in a C array: XBM, image2cpp, LCD Assistant, Marlin's boot screen and the like. A 1 is on.
#include <algorithm>
#include <cerrno>
#include <vector>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "base/bytes.hpp"
#include "draw/picture/codecs/c_source.hpp"
#include "draw/picture/codecs/decoders.hpp"
#include "draw/picture/codecs/likeliest.hpp"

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

class ArrayReader {
public:
    ArrayReader(std::string_view source, const std::string& name, const Destination& destination)
        : array_(find_array(source, name)),
          name_(name),
          destination_(destination),
          is_xbm_(array_.name.ends_with("_bits") && has_constants()),
          is_marlins_(array_.name.starts_with("custom_start_bmp") ||
                      contains(source, "STATUS_LOGO_WIDTH")),
          is_image2cpps_(array_.name.starts_with("epd_bitmap") || contains(source, "px\n") ||
                         contains(source, "px\r")) {
        if (is_marlins_ && !has_constants()) {
            array_.hints = {{"custom_bootscreen", {128, 0}}};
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
    [[nodiscard]] bool has_constants() const {
        return std::ranges::any_of(array_.hints, [](const SizeHint& hint) {
            return hint.stem != "*" && hint.size.width > 0;
        });
    }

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
        // First the array's own, then the other whole ones, then widths alone.
        std::vector<SizeHint> hints = array_.hints;
        std::ranges::stable_sort(hints, {}, [this](const SizeHint& hint) {
            const bool is_own = is_marlins_
                                    ? hint.stem != "*"
                                    : !hint.stem.empty() && array_.name.starts_with(hint.stem);
            return is_own ? 0 : hint.size.height > 0 ? 1 : 2;
        });
        std::vector<Size> sizes;
        for (const auto& [stem, size] : hints) {
            if (size.width > 0) {
                const auto rows =
                    static_cast<int>(array_.values.size() / ((size.width - 1) / 8 + 1));
                sizes.push_back({size.width, size.height > 0 ? size.height : rows});
            }
        }
        return sizes;
    }

    [[nodiscard]] std::vector<ArrayLayout> layouts() const {
        std::vector<Size> sizes = stated_sizes();
        const bool is_stated = destination_.array_size || has_constants();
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
        const Likeliest likeliest = find_likeliest(candidates);
        if (likeliest.is_clear) {
            return candidates[likeliest.index];
        }
        const std::string doubt = fmt::format("{} does not say in which order its bits are", name_);
        if (!is_image2cpps_ || layouts.front().order != BitOrder::msb) {
            throw_error(doubt, "state the bit order", bit_order_unknown);
        }
        // That is image2cpp's default.
        if (likeliest.index != 0 && destination_.warn) {
            destination_.warn({Warning::Kind::guessed_bit_order, doubt});
        }
        return candidates.front();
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
