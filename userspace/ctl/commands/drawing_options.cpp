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

void FileOptions::add_to(Command& command) {
    command.flag("--no-stretch", no_stretch_,
                 "Keep the greys as they are, instead of spreading them from black to white");
    command.integer("--threshold", "GREY", threshold_, 1, 255,
                    "Turn on what is darker than this, from 1 to 255");
    add_size(command, "--array-size", array_size_, "The size of a C array that does not tell it");
    command.choice<BitOrder>(
        "--bit-order", bit_order_,
        {{"msb", BitOrder::msb}, {"lsb", BitOrder::lsb}, {"vertical", BitOrder::vertical}},
        "Likewise: rows that start with the top bit or the bottom one, or upright bytes");
}

PictureSettings FileOptions::settings(const Session& session) const {
    PictureSettings settings;
    settings.set_stretch(!no_stretch_).on_warning(session.warner());
    if (threshold_) {
        settings.set_threshold(*threshold_);
    }
    if (array_size_) {
        settings.set_array_size(*array_size_);
    }
    if (bit_order_) {
        settings.set_bit_order(*bit_order_);
    }
    return settings;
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
