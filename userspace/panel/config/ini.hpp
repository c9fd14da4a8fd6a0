// SPDX-License-Identifier: MIT
// The file's sections and keys, with their lines, before any of them has a meaning.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace st7920::panel {

struct Line {
    int number = 0;
    std::string text;
};

struct Entry {
    std::string key;  ///< in lower case
    /// What follows the equals sign, and then each line below that is indented further.
    std::vector<Line> lines;
};

struct Section {
    Line heading;  ///< without its brackets
    std::vector<Entry> entries;
};

/// Adds a line to `mistakes` for each that it cannot place.
std::vector<Section> parse_ini(std::string_view text, std::vector<Line>& mistakes);

}  // namespace st7920::panel
