// SPDX-License-Identifier: MIT
#include "cli/guesses.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include "cli/output.hpp"
#include "likely_word.hpp"
#include "lower_case.hpp"

namespace st7920::ctl {
namespace {

/// Words that people may type, each with what it stands for. Of two as near, the first counts.
class Guesses {
public:
    void add(std::string_view word, std::string meaning) {
        words_.push_back(word);
        meanings_.push_back(std::move(meaning));
    }

    [[nodiscard]] std::optional<std::string> nearest_to(const std::string& typed) const {
        const auto word = likely_word(lower_case(typed), words_);
        return word ? std::optional(meanings_[std::ranges::find(words_, *word) - words_.begin()])
                    : std::nullopt;
    }

private:
    std::vector<std::string_view> words_;
    std::vector<std::string> meanings_;
};

}  // namespace

std::optional<std::string> likely_command(const Command& parent, const std::string& word) {
    Guesses guesses;
    for (const Command& command : parent.commands()) {
        guesses.add(command.name(), command.name());
        for (const std::string& other : command.other_names()) {
            guesses.add(other, command.name());
        }
    }
    for (const Command& command : parent.commands()) {
        for (const Command& child : command.commands()) {
            guesses.add(child.name(), command.name() + " " + child.name());
        }
    }
    return guesses.nearest_to(word);
}

std::optional<std::string> likely_option(std::span<const Option* const> options,
                                         const std::string& word) {
    Guesses guesses;
    for (const Option* option : options) {
        guesses.add(std::string_view(option->name).substr(2), option->name);
    }
    for (const Option* option : options) {
        for (const std::string& choice : option->choices) {
            guesses.add(choice, option->name + " " + choice);
        }
    }
    const std::string name = word.substr(0, word.find('=')).substr(word.find_first_not_of('-'));
    // A letter or two are near to too much.
    return name.size() > 2 ? guesses.nearest_to(name) : std::nullopt;
}

}  // namespace st7920::ctl
