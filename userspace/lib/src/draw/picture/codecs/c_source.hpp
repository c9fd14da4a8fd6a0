// SPDX-License-Identifier: MIT
// Finds the arrays in C source, and what the source says about them.
#pragma once

#include <cstdint>
#include <optional>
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
    /// As it is written.
    std::string name;
    /// The size of an element's type in bytes, or 0 if it does not tell.
    int type_size = 0;
    /// A negative one is in two's complement.
    std::vector<std::uint64_t> values = {};
    /// How many lists of equal length it has inside, or 1.
    std::size_t parts = 1;
    /// The nearest to the array come first.
    std::vector<SizeHint> hints = {};
    /// Marlin's CUSTOM_BOOTSCREEN_INVERTED is defined.
    bool inverted = false;
    /// The first word in it that is no number, and how far into the source that ends.
    std::string stranger = {};
    std::size_t stranger_end = 0;
};

/// Such as drawXBMP(0, 0, 32, 16, logo).
struct DrawingCall {
    /// The first name in its argument for the picture, in lower case.
    std::string picture;
    /// What its arguments may mean. None if they are not plain numbers or constants.
    std::vector<Size> sizes;
    /// Every library agrees on that only for an XBM.
    bool is_for_xbm;
};

struct Source {
    /// Never empty.
    std::vector<SourceArray> arrays;
    std::vector<DrawingCall> calls;
    /// From a constant such as FRAME_DELAY, or else the last call of delay().
    std::optional<int> delay_ms;
};

/// Errors give `name`.
Source read_source(std::string_view source, const std::string& name);

}  // namespace st7920
