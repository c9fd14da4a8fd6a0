// SPDX-License-Identifier: MIT
// The tree of commands and options. The parser, --help, the manual page and the bash completion
// are all made from it.
#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <st7920/panel.hpp>

namespace st7920::ctl {

class Session;

/// An option if its name starts with two dashes, else a positional argument.
struct Option {
    /// Takes one value from the command line. Throws UsageError for a bad one.
    using Parser = std::function<void(const std::string&)>;

    Option& required();
    /// May be given many times; the parser is called for each value.
    Option& repeated();
    /// Cannot be combined with `other`, nor `other` with it.
    Option& excludes(const Option& other);
    /// Makes sense only together with `other`.
    Option& needs(const Option& other);

    [[nodiscard]] bool is_positional() const { return name.front() != '-'; }
    [[nodiscard]] bool is_flag() const { return !is_positional() && value_name.empty(); }

    std::string name;
    /// Stands for the value in help. Completion offers file names when a name contains "FILE".
    std::string value_name;
    std::string help;
    Parser parse = {};
    /// Its short form, as in -d, or 0.
    char letter = 0;
    std::vector<std::string> choices = {};
    std::vector<const Option*> excluded = {};
    std::vector<const Option*> needed = {};
    /// With any of these it has no effect. Released scripts may give both, so that is a warning.
    std::vector<const Option*> overruling = {};
    bool is_required = false;
    bool is_repeated = false;
    /// From its first value on, no word is an option.
    bool takes_the_rest = false;
};

/// Every command has these two.
inline const Option help_option = {"--help", "", "Show this help", {}, 'h'};
inline const Option version_option = {"--version", "", "Show the version", {}, 'V'};

struct Example {
    std::string command_line;
    std::string purpose;
};

/// A decimal number, or a hexadecimal one after "0x". Throws UsageError outside min..max.
int parse_integer(const std::string& text, int min, int max);
/// The position of `text` in `choices`. Throws UsageError, listing them, if it is not there.
std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices);

/// The tool itself or one of its commands.
///
/// The option methods store into `target`, which may be a T or a std::optional<T> and is left
/// alone when the option is not given. A positional argument's `value_name` is ignored.
class Command {
public:
    using Action = std::function<void(Session&)>;
    template <typename T>
    using Choices = std::vector<std::pair<std::string, T>>;

    Command(std::string name, std::string summary)
        : name_(std::move(name)), summary_(std::move(summary)) {}

    /// Adds a command below this one. `summary` is one short line.
    Command& command(std::string name, std::string summary);
    /// Starts a group in the help's list, for the commands that are added next.
    void heading(std::string title) { headings_[commands_.size()] = std::move(title); }
    /// Lets the name of a file stand for `child` and that name, as a word that is no command.
    void pass_files_to(const Command& child) { file_taker_ = &child; }
    /// Another word that people try for this command. It only gets them the right one.
    Command& also_known_as(std::string word);
    /// `option` leaves all the others so far with no effect, but for those that are named.
    void let_overrule(const Option& option, std::initializer_list<std::string_view> but);
    /// Adds a paragraph to the help, which wraps it.
    Command& describe(std::string paragraph);
    /// `command_line` is complete, as typed in a shell.
    Command& example(std::string command_line, std::string purpose);
    /// What the command does, once all arguments have been accepted. It fails by throwing.
    void on_run(Action action) { action_ = std::move(action); }

    /// Storage for parsed values that lives as long as the command.
    template <typename Arguments>
    Arguments& arguments() {
        auto storage = std::make_shared<Arguments>();
        storage_.push_back(storage);
        return *storage;
    }

    Option& option(const std::string& name, const std::string& value_name, Option::Parser parse,
                   const std::string& help);
    Option& flag(const std::string& name, bool& target, const std::string& help);

    template <typename Target>
    Option& text(const std::string& name, const std::string& value_name, Target& target,
                 const std::string& help) {
        return option(
            name, value_name, [&target](const std::string& value) { target = value; }, help);
    }

    template <typename Target>
    Option& integer(const std::string& name, const std::string& value_name, Target& target, int min,
                    int max, const std::string& help) {
        return option(
            name, value_name,
            [&target, min, max](const std::string& value) {
                target = parse_integer(value, min, max);
            },
            help);
    }

    /// Called as choice<Align>("--align", target, {{"left", Align::left}, ...}, help).
    template <typename T, typename Target>
    Option& choice(const std::string& name, Target& target, Choices<T> choices,
                   const std::string& help) {
        std::vector<std::string> words;
        words.reserve(choices.size());
        for (const auto& entry : choices) {
            words.push_back(entry.first);
        }
        return word(
            name, std::move(words),
            [&target, choices = std::move(choices)](std::size_t index) {
                target = choices[index].second;
            },
            help);
    }

    /// A choice among values of one of the library's enumerations, each spelt as its name().
    template <typename T, typename Target>
    Option& named(const std::string& option_name, Target& target, std::initializer_list<T> values,
                  const std::string& help) {
        Choices<T> choices;
        for (const T value : values) {
            choices.emplace_back(st7920::name(value), value);
        }
        return choice<T>(option_name, target, std::move(choices), help);
    }

    /// One of `words`; `take` is given its index.
    Option& word(const std::string& name, std::vector<std::string> words,
                 std::function<void(std::size_t)> take, const std::string& help);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::vector<std::string>& other_names() const { return other_names_; }
    [[nodiscard]] const std::string& summary() const { return summary_; }
    [[nodiscard]] const std::vector<std::string>& paragraphs() const { return paragraphs_; }
    [[nodiscard]] const std::vector<Example>& examples() const { return examples_; }
    [[nodiscard]] const std::list<Option>& options() const { return options_; }
    [[nodiscard]] const std::list<Command>& commands() const { return commands_; }
    /// By the position of the first command under each.
    [[nodiscard]] const std::map<std::size_t, std::string>& headings() const { return headings_; }
    [[nodiscard]] const Command* file_taker() const { return file_taker_; }
    [[nodiscard]] const Action& action() const { return action_; }

private:
    std::string name_;
    std::vector<std::string> other_names_;
    std::string summary_;
    std::vector<std::string> paragraphs_;
    std::vector<Example> examples_;
    // Lists, because callers keep references while more are added.
    std::list<Option> options_;
    std::list<Command> commands_;
    std::map<std::size_t, std::string> headings_;
    std::vector<std::shared_ptr<void>> storage_;
    const Command* file_taker_ = nullptr;
    Action action_;
};

}  // namespace st7920::ctl
