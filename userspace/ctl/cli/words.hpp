// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace st7920::ctl {

/// Splits a line by the shell's rules for blanks, quotes, backslashes and comments. Nothing else is
/// special. Throws UsageError for a quote that is not closed.
std::vector<std::string> split_words(std::string_view line);

}  // namespace st7920::ctl
