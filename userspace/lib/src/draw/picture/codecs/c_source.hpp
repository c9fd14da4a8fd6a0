// SPDX-License-Identifier: MIT
// Finds a picture's array in C source, and what the source says about its size.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <st7920/panel.hpp>

namespace st7920 {

/// From a comment, a name, or constants such as LOGO_WIDTH and LOGO_HEIGHT.
struct SizeHint {
    /// "logo" for those, and "*" for the first two.
    std::string stem;
    /// A side is 0 if it is not given.
    Size size = {};
};

struct SourceArray {
    /// In lower case.
    std::string name;
    /// The size of an element's type in bytes, or 0 if it does not tell.
    int type_size = 0;
    /// A negative one is in two's complement.
    std::vector<std::uint64_t> values = {};
    /// The nearest to the array come first.
    std::vector<SizeHint> hints = {};
    /// Marlin's CUSTOM_BOOTSCREEN_INVERTED is defined.
    bool inverted = false;
};

/// The longest array of numbers in `source`. Errors give `name` and the line.
SourceArray find_array(std::string_view source, const std::string& name);

}  // namespace st7920
