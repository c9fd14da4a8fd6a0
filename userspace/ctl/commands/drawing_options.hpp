// SPDX-License-Identifier: MIT
// Options and values that the drawing commands share. Their limits and defaults are the library's.
#pragma once

#include <optional>
#include <string>

#include <st7920/font.hpp>
#include <st7920/picture.hpp>
#include <st7920/reading.hpp>
#include <st7920/shapes.hpp>
#include <st7920/text.hpp>

#include "cli/command.hpp"
#include "cli/session.hpp"

namespace st7920::ctl {

/// --font and --size.
class FontOptions {
public:
    /// `may_fit` allows --size fit.
    void add_to(Command& command, bool may_fit = false);

    [[nodiscard]] bool given() const { return name_ || size_; }
    [[nodiscard]] bool fits() const { return fits_; }
    /// The name, if that was given with no size.
    [[nodiscard]] std::optional<std::string> unsized() const {
        return size_ ? std::nullopt : name_;
    }
    [[nodiscard]] Font open() const;
    void apply_to(TextSettings& settings) const;

private:
    std::optional<std::string> name_;
    std::optional<int> size_;
    bool fits_ = false;
};

/// How `image` and `glyph` read a picture file.
class FileOptions {
public:
    void add_to(Command& command);

    [[nodiscard]] PictureSettings settings(Session& session) const;

private:
    bool no_stretch_ = false;
    std::optional<int> threshold_;
    std::optional<std::string> array_;
    std::optional<Size> array_size_;
    std::optional<BitOrder> bit_order_;
};

/// A number that a program may have worked out: with blanks, a sign, a fraction, or even "nan".
/// Throws UsageError for any other text.
double parse_number(const std::string& text);
/// The same, rounded, where "nan" can mean nothing.
int parse_whole(const std::string& text);
/// As in "8,16".
Point parse_point(const std::string& text);

/// An option or argument that takes such a number, and rounds it. `target` is an int or an
/// optional one.
template <typename Target>
Option& add_whole(Command& command, const std::string& name, const std::string& value_name,
                  Target& target, const std::string& help) {
    return command.option(
        name, value_name,
        [&target](const std::string& value) { target = round_to_dots(parse_number(value)); }, help);
}

/// Likewise, but not rounded.
template <typename Target>
Option& add_number(Command& command, const std::string& name, const std::string& value_name,
                   Target& target, const std::string& help) {
    return command.option(
        name, value_name, [&target](const std::string& value) { target = parse_number(value); },
        help);
}

/// Likewise for X,Y.
template <typename Target>
Option& add_point(Command& command, const std::string& name, Target& target,
                  const std::string& help) {
    return command.option(
        name, "X,Y", [&target](const std::string& value) { target = parse_point(value); }, help);
}

/// Likewise for WxH.
Option& add_size(Command& command, const std::string& name, std::optional<Size>& target,
                 const std::string& help);

template <typename Target>
Option& add_ink(Command& command, Target& target, const std::string& help) {
    return command.choice<Ink>(
        "--ink", target, {{"set", Ink::set}, {"clear", Ink::clear}, {"invert", Ink::invert}}, help);
}

/// One character in UTF-8, or its number after "U+".
char32_t parse_character(const std::string& text);

}  // namespace st7920::ctl
