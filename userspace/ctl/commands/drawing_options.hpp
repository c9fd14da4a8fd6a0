// SPDX-License-Identifier: MIT
// Options and values that the drawing commands share.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include <st7920/font.hpp>
#include <st7920/picture.hpp>
#include <st7920/shapes.hpp>

#include "cli/command.hpp"
#include "cli/session.hpp"

namespace st7920::ctl {

/// --font and --size.
class FontOptions {
public:
    void add_to(Command& command);

    [[nodiscard]] bool given() const { return name_ || size_; }
    [[nodiscard]] const Font& open(Session& session) const {
        return session.font(name_, size_.value_or(0));
    }

private:
    std::optional<std::string> name_;
    std::optional<int> size_;
};

/// How `image` and `glyph` read a picture file.
class FileOptions {
public:
    void add_to(Command& command);

    [[nodiscard]] bool has_threshold() const { return threshold_.has_value(); }
    [[nodiscard]] PictureSettings settings(const Session& session) const;

private:
    bool no_stretch_ = false;
    std::optional<int> threshold_;
    std::optional<Size> array_size_;
    std::optional<BitOrder> bit_order_;
};

/// Two numbers with `separator` between them, as in "128x64" or "8,16".
std::pair<int, int> parse_pair(const std::string& text, char separator, int min, int max);

/// An option or argument that takes X,Y. `target` is a Point or an optional one.
template <typename Target>
Option& add_point(Command& command, const std::string& name, Target& target,
                  const std::string& help, int limit = max_coordinate) {
    return command.option(
        name, "X,Y",
        [&target, limit](const std::string& value) {
            const auto [x, y] = parse_pair(value, ',', -limit, limit);
            target = Point{x, y};
        },
        help);
}

/// Likewise for WxH.
Option& add_size(Command& command, const std::string& name, std::optional<Size>& target,
                 const std::string& help);

/// One character in UTF-8, or its number after "U+".
char32_t parse_character(const std::string& text);

}  // namespace st7920::ctl
