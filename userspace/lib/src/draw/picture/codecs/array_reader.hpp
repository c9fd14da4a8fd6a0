// SPDX-License-Identifier: MIT
// Works out the size and the bit order of one C array, and lays its values out as dots.
#pragma once

#include <set>
#include <vector>

#include "draw/picture/bit_layout.hpp"
#include "draw/picture/codecs/c_source.hpp"
#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {

/// One way to read the values.
struct ArrayLayout : BitLayout {
    /// Values to pass over.
    std::size_t first = 0;
    std::size_t frames = 1;
};

/// What holds for every array of a file.
struct ArrayFile {
    ArrayFile(std::string_view text, const std::string& name, const Destination& destination);

    Source source;
    const std::string& name;
    const Destination& destination;
    bool is_marlins;
    bool is_image2cpps;
    /// Of the arrays, in lower case.
    std::set<std::string> names;
};

class ArrayReader {
public:
    ArrayReader(const ArrayFile& file, const SourceArray& array);

    [[nodiscard]] const SourceArray& array() const { return array_; }
    /// Whether a drawing call names it.
    [[nodiscard]] bool is_drawn() const { return is_drawn_; }
    [[nodiscard]] bool is_picture() const { return array_.stranger.empty() && !layouts().empty(); }
    [[nodiscard]] Animation read() const;

private:
    [[nodiscard]] const ArrayHints& given() const { return file_.destination.array; }
    [[nodiscard]] bool has_constants() const;
    [[nodiscard]] bool is_own(const SizeHint& hint) const;
    /// All of the values, or each list inside the array as a frame.
    [[nodiscard]] bool fits(const std::vector<Size>& sizes) const;
    [[nodiscard]] std::vector<BitOrder> orders() const;
    /// A wide type may hold a byte in each value, or be full.
    [[nodiscard]] std::vector<ArrayLayout> layouts_of(Size size, std::size_t first = 0,
                                                      std::size_t frames = 1) const;
    /// Of the first size that fits.
    [[nodiscard]] std::vector<ArrayLayout> first_layouts_of(const std::vector<Size>& sizes,
                                                            std::size_t frames) const;
    [[nodiscard]] std::vector<Size> stated_sizes() const;
    [[nodiscard]] bool is_stated() const { return given().size || has_constants(); }
    /// None if no size fits.
    [[nodiscard]] std::vector<ArrayLayout> layouts() const;
    [[noreturn]] void refuse_size() const;
    /// The likeliest, as the end of a sentence. Empty if there is none.
    [[nodiscard]] std::string size_that_would() const;
    /// It is shown as it would be by the firmware, or else at a size that fits.
    void check_stated_size(const ArrayLayout& layout) const;
    [[nodiscard]] ArrayLayout choose(const std::vector<ArrayLayout>& layouts) const;

    const ArrayFile& file_;
    const SourceArray& array_;
    /// In lower case.
    std::string own_name_;
    std::vector<SizeHint> hints_;
    bool is_xbm_;
    bool is_marlins_;
    bool is_image2cpps_;
    /// What the largest value needs.
    int least_bits_ = 8;
    const DrawingCall* call_ = nullptr;
    bool is_drawn_ = false;
};

}  // namespace st7920
