// SPDX-License-Identifier: MIT
// Options and values that the drawing commands share.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include <st7920/font.hpp>

#include "cli/command.hpp"

namespace st7920::ctl {

/// --font and --size.
class FontOptions {
public:
    void add_to(Command& command);

    [[nodiscard]] bool given() const { return path_ || size_; }
    /// Unifont, unless another was named.
    [[nodiscard]] Font open() const;

private:
    std::optional<std::string> path_;
    std::optional<int> size_;
};

/// Two numbers with `separator` between them, as in "128x64" or "8,16".
std::pair<int, int> parse_pair(const std::string& text, char separator, int min, int max);

/// One character in UTF-8, or its number after "U+".
char32_t parse_character(const std::string& text);

}  // namespace st7920::ctl
