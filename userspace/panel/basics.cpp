// SPDX-License-Identifier: MIT
#include "basics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include <st7920/encoding.hpp>
#include <st7920/error.hpp>

#include "likely_word.hpp"
#include "lower_case.hpp"

namespace st7920::panel {
namespace {

constexpr std::size_t longest_report = 2000;
constexpr std::array<std::string_view, 5> blanks = {" ", "\t", "\r", "\n", "\u00A0"};

}  // namespace

void report(std::string_view message) {
    std::string line =
        "st7920-panel: " +
        encode_text(normalize_text(decode_text(as_text(message.substr(0, longest_report)))));
    std::ranges::replace(line, '\n', ' ');
    std::fputs((line + '\n').c_str(), stderr);
}

std::string_view trimmed(std::string_view text) {
    for (std::size_t before = text.npos; before != text.size();) {
        before = text.size();
        for (const std::string_view blank : blanks) {
            text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
            text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
        }
    }
    return text;
}

std::string_view take_word(std::string_view& text) {
    text = trimmed(text);
    std::string_view word = text;
    for (const std::string_view blank : blanks) {
        word = word.substr(0, word.find(blank));
    }
    text = trimmed(text.substr(word.size()));
    return word;
}

std::string_view unit_in(std::string_view text) {
    return trimmed(text.substr(text.find_last_of("0123456789") + 1));
}

std::string_view last_line(std::string_view text) {
    text = trimmed(text);
    return trimmed(text.substr(text.find_last_of("\r\n") + 1));
}

std::string as_text(std::string_view bytes) {
    return encode_text(decode_leniently(bytes));
}

void throw_unknown(std::string_view what, std::string_view word,
                   std::span<const std::string_view> known) {
    const auto likely = likely_word(lower_case(word), known);
    throw_usage_error(fmt::format("there is no {} '{}'", what, word),
                      likely ? fmt::format("did you mean '{}'?", *likely)
                             : fmt::format("use one of {}", fmt::join(known, ", ")));
}

}  // namespace st7920::panel
