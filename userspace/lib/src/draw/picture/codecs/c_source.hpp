// SPDX-License-Identifier: MIT
// Finds a picture's array in C source, and what the source says about its size.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <st7920/panel.hpp>

namespace st7920 {

struct SourceArray {
    /// In lower case.
    std::string name;
    /// The size of an element's type in bytes, or 0 if it does not tell.
    int type_size = 0;
    /// A negative one is in two's complement.
    std::vector<std::uint64_t> values = {};
    // From constants, comments and names. The nearest to the array come first.
    std::vector<int> widths = {};
    std::vector<int> heights = {};
    std::vector<Size> mentioned_sizes = {};
    /// Marlin's CUSTOM_BOOTSCREEN_INVERTED is defined.
    bool inverted = false;
};

/// The longest array of numbers in `source`. Errors give `name` and the line.
SourceArray find_array(std::string_view source, const std::string& name);

}  // namespace st7920
