// SPDX-License-Identifier: MIT
#include "cli/parser.hpp"

#include <fmt/core.h>
#include <getopt.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <tuple>

#include <st7920/error.hpp>

#include "cli/guesses.hpp"
#include "cli/help.hpp"
#include "cli/output.hpp"
#include "lower_case.hpp"

namespace st7920::ctl {
namespace {

// An option's dashes are followed by a letter, which those of "-> next" and "-.5" are not. Nor
// is what awk prints for a division by zero an option.
bool looks_like_option(const std::string& word) {
    const std::size_t dashes = word.find_first_not_of('-');
    const std::string start = lower_case(word.substr(0, 4));
    return (dashes == 1 || dashes == 2) && start != "-nan" && start != "-inf" &&
           std::isalpha(static_cast<unsigned char>(word[dashes])) != 0;
}

// A script may pass a flag's state along, as in --wrap=false.
bool is_switched_on(const std::string& value) {
    static const std::vector<std::string> off_then_on = {
        "false", "no",  "off", "0", "disable", "f", "n",
        "true",  "yes", "on",  "1", "enable",  "t", "y"};
    return value.empty() || parse_choice(lower_case(value), off_then_on) >= off_then_on.size() / 2;
}

class Parser {
public:
    Parser(const Command& tool, std::span<char* const> words, std::vector<const Option*> built_in)
        : words_(words), built_in_(std::move(built_in)), path_{&tool} {}

    const Command* parse(const WarningHandler& warn) {
        // Makes getopt forget a word that it was in the middle of, on an earlier line.
        optind = 0;
        std::ignore = getopt(1, words_.data(), "+:");
        bool options_ended = false;
        for (optind = 1; optind < std::ssize(words_);) {
            const std::string word = words_[optind];
            if (!options_ended && looks_like_option(word)) {
                take_option(word);
                continue;
            }
            ++optind;
            if (!options_ended && word == "--") {
                options_ended = true;
            } else {
                take_operand(word);
                options_ended = options_ended ||
                                (!operands_.empty() &&
                                 std::ranges::any_of(command().options(), &Option::takes_the_rest));
            }
        }
        if (given_.contains(&version_option) || given_.contains(&help_option)) {
            print(given_.contains(&version_option) ? "st7920-ctl " ST7920_VERSION "\n"
                                                   : help_text(path_));
            return nullptr;
        }
        place_operands();
        if (!command().action()) {
            refuse("no command given");
        }
        for (const Command* level : path_) {
            std::ranges::for_each(level->options(), [this](const Option& each) { apply(each); });
        }
        warn_of_idle_options(warn);
        return &command();
    }

private:
    [[nodiscard]] const Command& command() const { return *path_.back(); }

    [[noreturn]] void refuse(const std::string& problem) const {
        throw_usage_error(problem, fmt::format("see '{} --help'", full_name(path_)));
    }

    static void refuse_if_meant(const std::string& problem,
                                const std::optional<std::string>& meant) {
        if (meant) {
            throw_usage_error(problem, fmt::format("did you mean '{}'?", *meant));
        }
    }

    [[nodiscard]] const char* if_it_takes_text(const char* advice) const {
        const auto is_text = [](const Option& option) {
            return option.name == "TEXT" || option.name == "ITEM";
        };
        return std::ranges::any_of(command().options(), is_text) ? advice : "";
    }

    // Those of the commands above count too, so that --device may follow the command.
    [[nodiscard]] std::vector<const Option*> options_in_reach() const {
        std::vector<const Option*> options = built_in_;
        for (const Command* level : path_) {
            for (const Option& option : level->options()) {
                if (!option.is_positional()) {
                    options.push_back(&option);
                }
            }
        }
        return options;
    }

    void take_option(const std::string& word) {
        const std::vector<const Option*> options = options_in_reach();
        std::string letters = "+:";
        std::vector<::option> names;
        for (const Option* option : options) {
            names.push_back({option->name.c_str() + 2,
                             option->is_flag() ? optional_argument : required_argument, nullptr,
                             0});
            if (option->letter != 0) {
                letters += fmt::format("{}{}", option->letter, option->is_flag() ? "" : ":");
            }
        }
        names.emplace_back();
        const int found =
            getopt_long(std::ssize(words_), words_.data(), letters.c_str(), names.data(), nullptr);
        // No abbreviation is taken, since a later option could make it ambiguous.
        const auto option = std::ranges::find_if(options, [&](const Option* each) {
            return word.starts_with("--") ? each->name == word.substr(0, word.find('='))
                                          : each->letter == (found == ':' ? optopt : found);
        });
        if (option == options.end()) {
            const std::string problem = fmt::format("unknown option '{}'", word);
            // With one dash it is more likely a text.
            if (word.starts_with("--")) {
                refuse_if_meant(problem, likely_option(options, word));
            }
            refuse(problem + if_it_takes_text(" (put -- before it, if it is the text)"));
        }
        if (found == ':') {
            refuse(fmt::format("{}: required {} missing", (*option)->name, (*option)->value_name));
        }
        given_[*option].emplace_back(optarg != nullptr ? optarg : "");
    }

    void take_operand(const std::string& word) {
        const auto child =
            std::ranges::find(command().commands(), lower_case(word), &Command::name);
        if (child != command().commands().end()) {
            path_.push_back(&*child);
        } else if (command().file_taker() != nullptr && access(word.c_str(), F_OK) == 0) {
            path_.push_back(command().file_taker());
            operands_.push_back(word);
        } else if (word == "help" && !built_in_.empty() && !command().commands().empty()) {
            given_[&help_option];
        } else if (!command().commands().empty()) {
            const std::string problem =
                fmt::format("unknown command '{}'{}", word,
                            command().file_taker() != nullptr ? ", and no such file" : "");
            refuse_if_meant(problem, likely_command(command(), word));
            refuse(problem);
        } else {
            operands_.push_back(word);
        }
    }

    void place_operands() {
        auto operand = operands_.begin();
        for (const Option& option : command().options()) {
            while (option.is_positional() && operand != operands_.end() &&
                   (option.is_repeated || !given_.contains(&option))) {
                std::string& value = given_[&option].emplace_back(*operand++);
                // A point that was typed, or printed, with a blank after its comma.
                if (option.value_name == "X,Y" && value.ends_with(',') &&
                    operand != operands_.end()) {
                    value += *operand++;
                }
            }
        }
        if (operand != operands_.end()) {
            refuse(fmt::format("unexpected argument '{}'{}", *operand,
                               if_it_takes_text(" (put the text in quotes)")));
        }
    }

    void apply(const Option& option) const {
        if (given_.contains(&option)) {
            check_company(option);
            try {
                take_values(option, given_.at(&option));
            } catch (const UsageError& error) {
                refuse(option.name + ": " + error.what());
            }
        } else if (option.is_required) {
            refuse(option.name + " is required");
        }
    }

    void check_company(const Option& option) const {
        for (const Option* other : option.excluded) {
            if (given_.contains(other)) {
                refuse(other->name + " excludes " + option.name);
            }
        }
        for (const Option* other : option.needed) {
            if (!given_.contains(other)) {
                refuse(option.name + " requires " + other->name);
            }
        }
    }

    [[nodiscard]] bool is_in_force(const Option& option) const {
        const auto found = given_.find(&option);
        return found != given_.end() && (!option.is_flag() || is_switched_on(found->second.back()));
    }

    void warn_of_idle_options(const WarningHandler& warn) const {
        std::map<std::string, std::vector<std::string>> idle;
        for (const Option& option : command().options()) {
            for (const Option* other : option.overruling) {
                if (is_in_force(option) && is_in_force(*other)) {
                    idle[other->name].push_back(option.name);
                }
            }
        }
        for (const auto& [other, names] : idle) {
            tell(warn, {Warning::Kind::ignored_option,
                        fmt::format("{} {} no effect with {}", join(names, " and "),
                                    names.size() > 1 ? "have" : "has", other)});
        }
    }

    static void take_values(const Option& option, const std::vector<std::string>& values) {
        if (option.is_flag()) {
            if (is_switched_on(values.back())) {
                option.parse("");
            }
        } else if (values.size() > 1 && !option.is_repeated) {
            throw_usage_error("give it only once");
        } else {
            std::ranges::for_each(values, option.parse);
        }
    }

    std::span<char* const> words_;
    std::vector<const Option*> built_in_;
    CommandPath path_;
    std::vector<std::string> operands_;
    std::map<const Option*, std::vector<std::string>> given_;
};

}  // namespace

const Command* parse_command_line(const Command& tool, std::span<char* const> words,
                                  const WarningHandler& warn) {
    return Parser(tool, words, {&help_option, &version_option}).parse(warn);
}

const Command& parse_script_line(const Command& elements, std::vector<std::string>& words,
                                 const WarningHandler& warn) {
    std::string program;
    std::vector<char*> pointers = {program.data()};
    for (std::string& word : words) {
        pointers.push_back(word.data());
    }
    pointers.push_back(nullptr);
    return *Parser(elements, std::span(pointers).first(pointers.size() - 1), {}).parse(warn);
}

}  // namespace st7920::ctl
