// SPDX-License-Identifier: MIT
#include "draw/picture/codecs/array_reader.hpp"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "base/bytes.hpp"
#include "draw/picture/codecs/likeliest.hpp"
#include "lower_case.hpp"

namespace st7920 {
namespace {

Bitmap lay_out(const SourceArray& array, const ArrayLayout& layout, std::size_t frame = 0) {
    Bitmap dots(layout.size.width, layout.size.height);
    const std::size_t first = layout.first + frame * (array.values.size() / layout.frames);
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; x < dots.width(); ++x) {
            dots.set(x, y, layout.is_set(&array.values[first], x, y));
        }
    }
    return dots;
}

bool has_line_that_ends_in(std::string_view text, std::string_view ending) {
    for (std::size_t at = 0; (at = text.find(ending, at)) != text.npos;) {
        at = text.find_first_not_of(" \t", at + ending.size());
        if (has_at(text, at, "\n") || has_at(text, at, "\r")) {
            return true;
        }
    }
    return false;
}

}  // namespace

ArrayFile::ArrayFile(std::string_view text, const std::string& name, const Destination& destination)
    : source(read_source(text, name)),
      name(name),
      destination(destination),
      is_marlins(contains(text, "STATUS_LOGO_WIDTH")),
      is_image2cpps(has_line_that_ends_in(text, "px")) {
    for (const SourceArray& array : source.arrays) {
        names.insert(lower_case(array.name));
    }
}

ArrayReader::ArrayReader(const ArrayFile& file, const SourceArray& array)
    : file_(file),
      array_(array),
      own_name_(lower_case(array.name)),
      hints_(array.hints),
      is_xbm_(own_name_.ends_with("_bits") && has_constants()),
      is_marlins_(own_name_.starts_with("custom_start_bmp") || file.is_marlins),
      is_image2cpps_(own_name_.starts_with("epd_bitmap") || file.is_image2cpps) {
    if (is_marlins_ && !has_constants()) {
        hints_ = {{"custom_bootscreen", {128, 0}}};
    }
    for (const std::uint64_t value : array_.values) {
        const std::uint64_t magnitude = static_cast<std::int64_t>(value) < 0 ? ~value : value;
        while (least_bits_ < 64 && magnitude >> least_bits_ != 0) {
            least_bits_ *= 2;
        }
    }
    // One that draws from a table or a parameter may be for any array.
    for (const DrawingCall& call : file.source.calls) {
        const bool is_own = call.picture == own_name_;
        if (!is_drawn_ && (is_own || (call_ == nullptr && !file.names.contains(call.picture) &&
                                      fits(call.sizes)))) {
            call_ = &call;
            is_drawn_ = is_own;
        }
    }
}

Animation ArrayReader::read() const {
    const ArrayLayout layout = choose(layouts());
    check_stated_size(layout);
    Animation animation;
    FrameCount count;
    for (std::size_t frame = 0; frame < layout.frames; ++frame) {
        count.add(layout.size.width, layout.size.height);
        Bitmap dots = lay_out(array_, layout, frame);
        dots.invert(array_.inverted ? dots.bounds() : Rect{});
        animation.frames.push_back(
            {{std::move(dots)}, as_browsers_show(file_.source.delay_ms.value_or(0))});
    }
    return animation;
}

bool ArrayReader::has_constants() const {
    return std::ranges::any_of(
        hints_, [](const SizeHint& hint) { return hint.stem != "*" && hint.size.width > 0; });
}

bool ArrayReader::is_own(const SizeHint& hint) const {
    return is_marlins_ ? hint.stem != "*" : !hint.stem.empty() && own_name_.starts_with(hint.stem);
}

bool ArrayReader::fits(const std::vector<Size>& sizes) const {
    return sizes.empty() || !first_layouts_of(sizes, 1).empty() ||
           !first_layouts_of(sizes, array_.parts).empty();
}

std::vector<BitOrder> ArrayReader::orders() const {
    if (given().order) {
        return {*given().order};
    }
    if (is_xbm_ || (call_ != nullptr && call_->is_for_xbm)) {
        return {BitOrder::lsb};
    }
    if (is_marlins_) {
        return {BitOrder::msb};
    }
    return {BitOrder::msb, BitOrder::lsb, BitOrder::vertical};
}

std::vector<ArrayLayout> ArrayReader::layouts_of(Size size, std::size_t first,
                                                 std::size_t frames) const {
    std::vector<ArrayLayout> found;
    const int widest = std::max(array_.type_size != 0 ? 8 * array_.type_size : 32, least_bits_);
    const auto count = static_cast<std::int64_t>(array_.values.size() / frames - first);
    for (int bits = least_bits_; bits <= widest && found.empty(); bits *= 2) {
        for (const BitOrder order : orders()) {
            const ArrayLayout layout = {{size, order, bits}, first, frames};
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

std::vector<ArrayLayout> ArrayReader::first_layouts_of(const std::vector<Size>& sizes,
                                                       std::size_t frames) const {
    for (const Size size : sizes) {
        if (auto found = layouts_of(size, 0, frames); !found.empty()) {
            return found;
        }
    }
    return {};
}

std::vector<Size> ArrayReader::stated_sizes() const {
    if (given().size) {
        return {*given().size};
    }
    // First the array's own, then the other whole ones, then widths alone.
    std::vector<SizeHint> hints = hints_;
    std::ranges::stable_sort(hints, {}, [this](const SizeHint& hint) {
        return is_own(hint) ? 0 : hint.size.height > 0 ? 1 : 2;
    });
    std::vector<Size> sizes;
    for (const auto& [stem, size] : hints) {
        if (size.width > 0) {
            const auto rows = static_cast<int>(array_.values.size() / ((size.width - 1) / 8 + 1));
            sizes.push_back({size.width, size.height > 0 ? size.height : rows});
        }
    }
    return sizes;
}

std::vector<ArrayLayout> ArrayReader::layouts() const {
    using Sizes = std::vector<Size>;
    const Sizes called = call_ != nullptr && !given().size ? call_->sizes : Sizes{};
    const Sizes own = is_drawn_ ? called : Sizes{};
    // Eight frames of 32x32 would also make one picture of the screen's size.
    Sizes of_a_frame = own;
    for (const SizeHint& hint : hints_) {
        if (contains(hint.stem, "frame") && !given().size) {
            of_a_frame.push_back(hint.size);
        }
    }
    const Sizes usual = is_stated() ? Sizes{} : Sizes{file_.destination.size, {128, 64}};
    std::vector<ArrayLayout> found = first_layouts_of(of_a_frame, array_.parts);
    for (const std::size_t frames : {std::size_t{1}, array_.parts}) {
        for (const Sizes& sizes : {own, stated_sizes(), called, usual}) {
            found = found.empty() ? first_layouts_of(sizes, frames) : found;
        }
    }
    // LCD Assistant can put the size in front.
    if (const auto& values = array_.values;
        found.empty() && values.size() > 2 && least_bits_ == 8) {
        const Size in_front = {static_cast<int>(values[0]), static_cast<int>(values[1])};
        found = layouts_of(given().size.value_or(in_front), 2);
    }
    return found;
}

void ArrayReader::refuse_size() const {
    const std::vector<Size> sizes =
        call_ != nullptr && !is_stated() ? call_->sizes : stated_sizes();
    if (sizes.empty() || (!is_stated() && call_ == nullptr)) {
        throw_error(fmt::format("{} does not say what size its {} values make", file_.name,
                                array_.values.size()),
                    "state the array's size", array_size_unknown);
    }
    Picture::check_size(sizes.front().width, std::max(sizes.front().height, 1));
    throw_error(fmt::format("{} has {} values, which do not make {}x{} at a bit a dot{}",
                            file_.name, array_.values.size(), sizes.front().width,
                            sizes.front().height, size_that_would()),
                "state the array's size", array_size_unknown);
}

std::string ArrayReader::size_that_would() const {
    constexpr int widest = 256;
    constexpr std::size_t most_values = 8192;
    const auto count = static_cast<int>(array_.values.size());
    std::vector<Bitmap> candidates;
    for (int width = 8; width <= widest && array_.values.size() <= most_values; width += 8) {
        const int height = 8 * count / width;
        const ArrayLayout layout = {{{width, height}, orders().front()}};
        // A strip that is all edge looks smooth whatever is in it.
        if (least_bits_ == 8 && layout.count() == count && height >= 4 && height <= 4 * width) {
            candidates.push_back(lay_out(array_, layout));
        }
    }
    if (candidates.empty()) {
        return "";
    }
    const Bitmap& best = candidates[candidates.size() > 1 ? find_likeliest(candidates).index : 0];
    return fmt::format(", but would make {}x{}", best.width(), best.height());
}

void ArrayReader::check_stated_size(const ArrayLayout& layout) const {
    const std::size_t count = array_.values.size();
    const auto own = std::ranges::find_if(hints_, [this](const SizeHint& hint) {
        return is_own(hint) || (hint.stem == "*" && is_image2cpps_);
    });
    const Size stated = given().size                       ? layout.size
                        : is_drawn_ && !fits(call_->sizes) ? call_->sizes.back()
                        : own != hints_.end()              ? own->size
                                                           : layout.size;
    const auto spare =
        std::span(array_.values).subspan(layout.first + layout.count() * layout.frames);
    std::string doubt;
    if (!spare.empty() &&
        (stated.height == 0 || std::ranges::count(spare, 0) < std::ssize(spare))) {
        doubt = fmt::format("no whole {} of {}{}", stated.height == 0 ? "rows" : "picture",
                            layout.size.width,
                            stated.height == 0 ? "" : fmt::format("x{}", layout.size.height)) +
                size_that_would();
    } else if (stated != layout.size && stated.width > 0 && stated.height > 0 && !fits({stated})) {
        doubt = fmt::format("no picture of {}x{}, and are shown as {}x{}", stated.width,
                            stated.height, layout.size.width, layout.size.height);
    }
    if (!doubt.empty()) {
        tell(file_.destination.warn,
             {Warning::Kind::wrong_size,
              fmt::format("{} has {} values, which make {}", file_.name, count, doubt),
              "state the array's size"});
    }
}

ArrayLayout ArrayReader::choose(const std::vector<ArrayLayout>& layouts) const {
    if (layouts.empty()) {
        refuse_size();
    }
    std::vector<ArrayLayout> distinct;
    std::vector<Bitmap> candidates;
    for (const ArrayLayout& layout : layouts) {
        // An animation may start blank, so a few frames stand one below the other.
        const int frames = static_cast<int>(std::min<std::size_t>(layout.frames, 8));
        Picture::check_size(layout.size.width, layout.size.height);
        Bitmap dots(layout.size.width, frames * layout.size.height);
        for (int at = 0; at < frames; ++at) {
            dots.paste(lay_out(array_, layout, at * layout.frames / frames), 0,
                       at * layout.size.height);
        }
        if (std::ranges::find(candidates, dots) == candidates.end()) {
            candidates.push_back(std::move(dots));
            distinct.push_back(layout);
        }
    }
    const Likeliest likeliest =
        candidates.size() > 1 ? find_likeliest(candidates) : Likeliest{0, true};
    if (likeliest.is_clear) {
        return distinct[likeliest.index];
    }
    const std::string doubt =
        fmt::format("{} does not say in which order its bits are", file_.name);
    const bool has_default = is_image2cpps_ || call_ != nullptr || layouts.front().frames > 1;
    if (!has_default || layouts.front().order != BitOrder::msb) {
        throw_error(doubt, "state the bit order", bit_order_unknown);
    }
    // That is what image2cpp and the makers of animations write, and most drawBitmap()s take.
    if (likeliest.index != 0) {
        tell(file_.destination.warn, {Warning::Kind::guessed_bit_order, doubt});
    }
    return layouts.front();
}

}  // namespace st7920
