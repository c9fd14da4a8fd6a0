// SPDX-License-Identifier: MIT
#pragma once

#include <fmt/core.h>

#include <st7920/error.hpp>
#include <st7920/reading.hpp>

namespace st7920 {

/// A number from round_to_dots(), for a message.
inline std::string as_given(int value) {
    return value == unknown_dots ? "nan" : std::to_string(value);
}

/// Throws UsageError unless `value` is from 0 to count - 1.
inline void check_index(const char* what, int value, int count) {
    if (value < 0 || value >= count) {
        throw_usage_error(fmt::format("there is no {} {}", what, as_given(value)),
                          fmt::format("use 0 to {}", count - 1));
    }
}

}  // namespace st7920
