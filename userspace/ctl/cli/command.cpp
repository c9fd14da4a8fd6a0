// SPDX-License-Identifier: MIT
#include "cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <string_view>

#include <st7920/error.hpp>

#include "cli/output.hpp"

namespace st7920::ctl {

Option& Option::required() {
    is_required = true;
    return *this;
}

Option& Option::repeated() {
    is_repeated = true;
    return *this;
}

Option& Option::excludes(const Option& other) {
    excluded.push_back(&other);
    return *this;
}

Option& Option::needs(const Option& other) {
    needed.push_back(&other);
    return *this;
}

int parse_integer(const std::string& text, int min, int max) {
    std::string_view digits = text;
    int base = 10;
    if (digits.starts_with("0x") || digits.starts_with("0X")) {
        digits.remove_prefix(2);
        base = 16;
    }
    int value = 0;
    const char* const end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, value, base);
    if (error != std::errc() || stop != end || value < min || value > max) {
        throw_usage_error(fmt::format("'{}' is not a whole number from {} to {}", text, min, max));
    }
    return value;
}

std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices) {
    const auto found = std::find(choices.begin(), choices.end(), text);
    if (found == choices.end()) {
        throw_usage_error(fmt::format("'{}' is not one of {}", text, join(choices, ", ")));
    }
    return found - choices.begin();
}

Command& Command::command(std::string name, std::string summary) {
    return commands_.emplace_back(std::move(name), std::move(summary));
}

Command& Command::also_known_as(std::string word) {
    other_names_.push_back(std::move(word));
    return *this;
}

void Command::let_overrule(const Option& option, std::initializer_list<std::string_view> but) {
    for (Option& other : options_) {
        if (&other != &option && std::ranges::count(but, other.name) == 0) {
            other.overruling.push_back(&option);
        }
    }
}

Command& Command::describe(std::string paragraph) {
    paragraphs_.push_back(std::move(paragraph));
    return *this;
}

Command& Command::example(std::string command_line, std::string purpose) {
    examples_.push_back({std::move(command_line), std::move(purpose)});
    return *this;
}

Option& Command::option(const std::string& name, const std::string& value_name,
                        Option::Parser parse, const std::string& help) {
    options_.push_back({name, value_name, help, std::move(parse)});
    return options_.back();
}

Option& Command::flag(const std::string& name, bool& target, const std::string& help) {
    return option(
        name, "", [&target](const std::string&) { target = true; }, help);
}

Option& Command::word(const std::string& name, std::vector<std::string> words,
                      std::function<void(std::size_t)> take, const std::string& help) {
    Option& added = option(
        name, join(words, "|"),
        [words, take = std::move(take)](const std::string& value) {
            take(parse_choice(value, words));
        },
        help);
    added.choices = std::move(words);
    return added;
}

}  // namespace st7920::ctl
