// SPDX-License-Identifier: MIT
#include "config/phrase.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include <st7920/reading.hpp>

#include "lower_case.hpp"

namespace st7920::panel {
namespace {

constexpr std::string_view escapable = "\\|/{}.";
constexpr std::string_view comparison_marks = "=<>";
constexpr std::string_view number_marks = "0123456789.,";

bool is_escape(std::string_view text, std::size_t at) {
    return text[at] == '\\' && text.find_first_of(escapable, at + 1) == at + 1;
}

/// The first of the marks that is neither escaped nor within braces, or else the size.
std::size_t find_plain(std::string_view text, std::string_view marks) {
    std::size_t at = 0;
    for (; at < text.size() && marks.find(text[at]) == marks.npos; ++at) {
        if (is_escape(text, at)) {
            ++at;
        } else if (text[at] == '{' && text.find('}', at) != text.npos) {
            at = text.find('}', at);
        }
    }
    return at;
}

std::string unescaped(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        plain += text[is_escape(text, at) ? ++at : at];
    }
    return plain;
}

/// A value alone, or text alone.
Phrase parse_operand(std::string_view text) {
    text = trimmed(text);
    Phrase side = parse_phrase(unquoted(text));
    const std::string words = ' ' + lower_case(text) + ' ';
    if (unquoted(text) == text &&
        (find_plain(text, comparison_marks) < text.size() || words.find(" and ") != words.npos ||
         words.find(" or ") != words.npos)) {
        throw_usage_error("'when' takes only one comparison");
    }
    if (!side.references.empty() && side.texts != std::vector<std::string>(2)) {
        throw_usage_error(fmt::format("'{}' is more than a value", text),
                          "use =, !=, < or >, and for a sum a [value] with 'from' and 'offset'");
    }
    return side;
}

}  // namespace

std::string Reference::as_written() const {
    return fmt::format("{{{}{}{}{}{}}}", name, argument.empty() ? "" : ":", argument,
                       keys.empty() ? "" : ".", fmt::join(keys, "."));
}

std::vector<std::string_view> split_at(std::string_view text, char mark) {
    for (std::vector<std::string_view> parts;;) {
        const std::size_t at = find_plain(text, {&mark, 1});
        parts.push_back(trimmed(text.substr(0, at)));
        if (at == text.size()) {
            return parts;
        }
        text.remove_prefix(at + 1);
    }
}

std::string_view unquoted(std::string_view text) {
    const bool is_quoted =
        text.size() > 1 && text.back() == text[0] && (text[0] == '"' || text[0] == '\'');
    return is_quoted ? text.substr(1, text.size() - 2) : text;
}

Reference parse_reference(std::string_view text) {
    const std::size_t end = std::min(text.find_first_of(":."), text.size());
    Reference reference = {lower_case(trimmed(text.substr(0, end)))};
    if (text.substr(end).starts_with(':')) {
        reference.argument = trimmed(text.substr(end + 1));
    } else if (end < text.size()) {
        for (const std::string_view key : split_at(text.substr(end + 1), '.')) {
            reference.keys.push_back(unescaped(key));
        }
    }
    return reference;
}

Phrase parse_phrase(std::string_view text) {
    for (Phrase phrase;; phrase.texts.emplace_back()) {
        const std::size_t start = find_plain(text, "{");
        const std::size_t end = text.find('}', start);
        phrase.texts.back() = unescaped(text.substr(0, start));
        if (start == text.size()) {
            return phrase;
        }
        if (end == text.npos) {
            throw_usage_error("a { is not closed", "write \\{ for the character itself");
        }
        phrase.references.push_back(parse_reference(text.substr(start + 1, end - start - 1)));
        text.remove_prefix(end + 1);
    }
}

Condition parse_condition(std::string_view text) {
    const std::size_t mark = find_plain(text, comparison_marks);
    const std::size_t start = mark > 0 && text.substr(mark - 1, 2) == "!=" ? mark - 1 : mark;
    const std::size_t end = std::min(text.find_first_not_of('=', mark + 1), text.size());
    Condition condition = {parse_operand(text.substr(0, start)),
                           std::string(text.substr(start, std::min<std::size_t>(end - start, 2))),
                           parse_operand(text.substr(end))};
    const auto& [left, comparison, right] = condition;
    if (left.references.empty() && right.references.empty()) {
        throw_usage_error("'when' names no value", "put one in braces, as in {temp} > 70");
    }
    for (const Phrase& side : {left, right}) {
        if (comparison.find_first_of("<>") == 0 && side.references.empty() &&
            std::isnan(parse_reading(side.texts[0]))) {
            throw_usage_error(fmt::format("'{}' is no number to compare with", side.texts[0]));
        }
    }
    return condition;
}

double parse_number(std::string_view text) {
    const double number = parse_reading(text);
    if (std::isnan(number) || number_marks.find(text.back()) == text.npos) {
        throw_usage_error(fmt::format("'{}' is not a number", text));
    }
    return number;
}

std::pair<double, std::string> parse_number_and_unit(std::string_view text) {
    const double number = parse_reading(text);
    if (std::isnan(number) || number_marks.find(text.back()) != text.npos) {
        return {parse_number(text), ""};
    }
    return {number, std::string(unit_in(text))};
}

Duration parse_duration(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, double>, 9> units = {{{"seconds", 1},
                                                                           {"secs", 1},
                                                                           {"minutes", 60},
                                                                           {"mins", 60},
                                                                           {"ms", 0.001},
                                                                           {"hours", 3600},
                                                                           {"hrs", 3600},
                                                                           {"days", 86400},
                                                                           {"weeks", 604800}}};
    const std::string lower = lower_case(text);
    double seconds = lower.empty() ? NAN : 0;
    for (std::string_view rest = lower; !rest.empty() && lower != "never" && seconds >= 0;) {
        const std::string_view count = rest.substr(0, rest.find_first_not_of(number_marks));
        rest.remove_prefix(count.size());
        const std::string_view word = rest.substr(0, rest.find_first_of(number_marks));
        rest.remove_prefix(word.size());
        const auto* unit = std::ranges::find_if(
            units, [word](const auto& each) { return each.first.starts_with(trimmed(word)); });
        seconds += unit == units.end() ? NAN : parse_reading(count) * unit->second;
    }
    if (!(seconds == 0 || (seconds >= 0.1 && seconds <= 366 * 86400))) {
        throw_usage_error(fmt::format("'{}' is not a time from 0.1s to a year", text),
                          "write it as in 10s, 5min or 2h");
    }
    return std::chrono::round<Duration>(std::chrono::duration<double>(seconds));
}

bool parse_yes_or_no(std::string_view text) {
    constexpr std::array<std::string_view, 8> words = {"yes",  "no",    "on", "off",
                                                       "true", "false", "1",  "0"};
    const auto* found = std::ranges::find(words, lower_case(text));
    if (found == words.end()) {
        throw_unknown("answer", text, std::span(words).first(2));
    }
    return (found - words.begin()) % 2 == 0;
}

}  // namespace st7920::panel
