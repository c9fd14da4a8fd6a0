// SPDX-License-Identifier: MIT
// Tells picture files apart by their content.
#pragma once

#include <optional>

#include <st7920/input.hpp>

namespace st7920 {

enum class FileFormat {
    png,
    animated_png,
    jpeg,
    gif,
    webp,
    bmp,
    ico,
    tiff,
    svg,
    plain_netpbm,
    raw_netpbm,
    c_array,
    /// Known, but there is no decoder for it.
    foreign,
};

/// Nothing is consumed.
std::optional<FileFormat> sniff_format(Input& input);

/// Throws an Error that says what the input is, as far as that is known, and what helps.
[[noreturn]] void refuse_format(Input& input);

}  // namespace st7920
