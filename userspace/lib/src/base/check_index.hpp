// SPDX-License-Identifier: MIT
#pragma once

#include <fmt/core.h>

#include <st7920/error.hpp>

namespace st7920 {

/// Throws UsageError unless `value` is from 0 to count - 1.
inline void check_index(const char* what, int value, int count) {
    if (value < 0 || value >= count) {
        throw_usage_error(fmt::format("there is no {} {}", what, value),
                          fmt::format("use 0 to {}", count - 1));
    }
}

}  // namespace st7920
