// SPDX-License-Identifier: MIT
// The small pieces of the file's language. The parsers throw UsageError.
//
// All of it is taken apart here, before there is any reading. So no reading can become a part of
// it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "basics.hpp"

namespace st7920::panel {

/// {NAME}, {NAME:ARGUMENT} or {NAME.KEY.KEY}
struct Reference {
    std::string name;  ///< in lower case
    std::string argument = {};
    std::vector<std::string> keys = {};

    // NOLINTNEXTLINE(modernize-use-nullptr): the 0 is in what the compiler writes
    auto operator<=>(const Reference&) const = default;
    [[nodiscard]] std::string as_written() const;
};

/// Text with readings in it. A reference stands between each two texts.
struct Phrase {
    std::vector<std::string> texts = {""};
    std::vector<Reference> references;

    bool operator==(const Phrase&) const = default;
    [[nodiscard]] bool empty() const { return references.empty() && texts[0].empty(); }
};

struct Condition {
    Phrase left;
    /// =, !=, <, >, <= or >=. With none, the left stands alone.
    std::string comparison;
    Phrase right;
};

/// Trimmed, and not at a mark that is in braces or has a backslash before it.
std::vector<std::string_view> split_at(std::string_view text, char mark);
std::string_view unquoted(std::string_view text);
Reference parse_reference(std::string_view text);
Phrase parse_phrase(std::string_view text);
Condition parse_condition(std::string_view text);
double parse_number(std::string_view text);
/// The unit may be left out.
std::pair<double, std::string> parse_number_and_unit(std::string_view text);
/// As in 10s or 1h 30min. "never" is zero.
Duration parse_duration(std::string_view text);
bool parse_yes_or_no(std::string_view text);

}  // namespace st7920::panel
