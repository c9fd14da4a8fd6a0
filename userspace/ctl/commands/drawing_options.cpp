// SPDX-License-Identifier: MIT
#include "commands/drawing_options.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include <st7920/encoding.hpp>
#include <st7920/error.hpp>
#include <st7920/picture.hpp>

#include "lower_case.hpp"

namespace st7920::ctl {
namespace {

/// `separator` is the first one in the text, if it has any.
std::optional<std::pair<int, int>> split_pair(const std::string& text,
                                              const std::string& separator) {
    std::size_t middle = lower_case(text).find(separator);
    // With decimal commas, the second of three is the one between the numbers.
    const auto commas = separator == "," ? std::ranges::count(text, ',') : 0;
    middle = commas == 3 ? text.find(',', middle + 1) : middle;
    try {
        if (middle != text.npos && commas != 2) {
            return {{round_to_dots(parse_number(text.substr(0, middle))),
                     round_to_dots(parse_number(text.substr(middle + separator.size())))}};
        }
    } catch (const UsageError&) {
        // The whole of it is the better thing to quote.
    }
    return std::nullopt;
}

std::pair<int, int> parse_pair(const std::string& text, const std::string& separator,
                               const char* example) {
    if (const auto pair = split_pair(text, separator)) {
        return *pair;
    }
    const bool is_point = separator == ",";
    if (const auto other = split_pair(text, is_point ? "x" : ",")) {
        throw_usage_error(fmt::format("'{}' is written as a {}", text, is_point ? "size" : "place"),
                          fmt::format("write {}{}{}", other->first, separator, other->second));
    }
    throw_usage_error(fmt::format("'{}' is not two numbers", text),
                      fmt::format("write it like {}, with no blank", example));
}

}  // namespace

void FontOptions::add_to(Command& command, bool may_fit) {
    command.text("--font", "NAME|FILE", name_,
                 "Draw with this font, such as 5x7; 'st7920-ctl fonts' lists them");
    command.option(
        "--size", may_fit ? "DOTS|fit" : "DOTS",
        [this, may_fit](const std::string& value) {
            fits_ = may_fit && value == "fit";
            size_ = fits_ ? std::nullopt : std::optional(parse_whole(value));
        },
        "The size of that font. Alone, it picks a font for the size");
}

Font FontOptions::open() const {
    if (fits_) {
        throw_usage_error("text that is sized to fit has no width of its own",
                          "give a size in dots");
    }
    return name_ ? Font::named(*name_, size_.value_or(0)) : Font::for_size(size_.value_or(0));
}

void FontOptions::apply_to(TextSettings& settings) const {
    if (name_) {
        settings.set_font(*name_);
    }
    if (size_) {
        settings.set_size(*size_);
    } else if (fits_) {
        settings.set_size_to_fit();
    }
}

void FileOptions::add_to(Command& command) {
    command.flag("--no-stretch", no_stretch_,
                 "Keep the greys as they are, instead of spreading them from black to white");
    add_whole(command, "--threshold", "GREY", threshold_,
              "Turn on what is darker than this, from 1 to 255");
    command.text("--array", "NAME", array_, "Which C array to show (default: the longest)");
    add_size(command, "--array-size", array_size_, "The size of a C array that does not tell it");
    command.choice<BitOrder>(
        "--bit-order", bit_order_,
        {{"msb", BitOrder::msb}, {"lsb", BitOrder::lsb}, {"vertical", BitOrder::vertical}},
        "Likewise, or of raw frames: rows that start with the top bit or the bottom one, or "
        "upright bytes");
}

PictureSettings FileOptions::settings(Session& session) const {
    PictureSettings settings;
    settings.set_stretch(!no_stretch_).on_warning(session.warner());
    if (threshold_) {
        settings.set_threshold(*threshold_);
    }
    if (array_) {
        settings.set_array(*array_);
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
            const auto [width, height] =
                parse_pair(value, value.find("×") != value.npos ? "×" : "x", "32x16");
            target = Size{width, height};
        },
        help);
}

double parse_number(const std::string& text) {
    const std::string word = lower_case(text.substr(0, text.find_last_not_of(" \t") + 1));
    if (word.starts_with("0x")) {
        return parse_integer(word, std::numeric_limits<int>::min(),
                             std::numeric_limits<int>::max());
    }
    const std::string name = word.substr(std::min(word.find_first_not_of(" \t+-"), word.size()));
    if (name == "nan" || name == "inf" || name == "infinity") {
        return NAN;
    }
    // Unlike a reading, it has no unit.
    const double value = parse_reading(word);
    if (std::isnan(value) ||
        (std::isdigit(static_cast<unsigned char>(word.back())) == 0 && word.back() != '.')) {
        throw_usage_error(fmt::format("'{}' is not a number", text));
    }
    return value;
}

int parse_whole(const std::string& text) {
    const double value = parse_number(text);
    if (!(std::abs(value) < std::numeric_limits<int>::max())) {
        throw_usage_error(fmt::format("'{}' is out of range", text));
    }
    return round_to_dots(value);
}

Point parse_point(const std::string& text) {
    const auto [x, y] = parse_pair(text, ",", "32,16");
    return {x, y};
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
