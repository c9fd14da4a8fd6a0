// SPDX-License-Identifier: MIT
#include "commands/drawing_options.hpp"

#include <fmt/core.h>

#include <st7920/encoding.hpp>
#include <st7920/error.hpp>
#include <st7920/picture.hpp>

namespace st7920::ctl {

void FontOptions::add_to(Command& command) {
    command.text("--font", "NAME|FILE", name_,
                 "Draw with this font, such as 5x8; 'st7920-ctl fonts' lists them");
    command.integer("--size", "DOTS", size_, Font::min_size, Font::max_size,
                    "The size of that font. Alone, it picks a font for the size");
}

Option& add_size(Command& command, const std::string& name, std::optional<Size>& target,
                 const std::string& help) {
    return command.option(
        name, "WxH",
        [&target](const std::string& value) {
            const auto [width, height] = parse_pair(value, 'x', 1, Picture::max_side);
            target = Size{width, height};
        },
        help);
}

std::pair<int, int> parse_pair(const std::string& text, char separator, int min, int max) {
    const std::size_t middle = text.find(separator);
    if (middle == std::string::npos) {
        throw_usage_error(fmt::format("'{}' is not two numbers", text),
                          fmt::format("write it like 32{}16", separator));
    }
    return {parse_integer(text.substr(0, middle), min, max),
            parse_integer(text.substr(middle + 1), min, max)};
}

char32_t parse_character(const std::string& text) {
    if (text.starts_with("U+")) {
        return parse_integer("0x" + text.substr(2), 0, 0x10FFFF);
    }
    const std::u32string characters = normalize_text(decode_text(text, "UTF-8", "the character"));
    if (characters.size() != 1) {
        throw_usage_error(fmt::format("'{}' is not one character", text),
                          "give one, or its number as in U+2665");
    }
    return characters[0];
}

}  // namespace st7920::ctl
