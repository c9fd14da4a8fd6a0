// SPDX-License-Identifier: MIT
#include "cli/parser.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cctype>
#include <map>
#include <optional>

#include <st7920/error.hpp>

#include "cli/help.hpp"
#include "cli/output.hpp"

namespace st7920::ctl {
namespace {

// An option's dashes are followed by a letter, which those of "-> next" and "-.5" are not.
bool looks_like_option(const std::string& argument) {
    const std::size_t dashes = argument.find_first_not_of('-');
    return (dashes == 1 || dashes == 2) &&
           std::isalpha(static_cast<unsigned char>(argument[dashes])) != 0;
}

// CLI11 takes "[a,b]" as a list, "{}" as an empty one, "++" as the end of a command and "->" as an
// option, but here they are a user's text. A NUL in front, which no real argument can hold, gets
// them through.
std::string shield(const std::string& argument) {
    const bool is_syntax = looks_like_option(argument) || argument == "--";
    return !is_syntax && argument.find_first_of("[{+-") == 0 ? '\0' + argument : argument;
}

std::string unshield(const std::string& argument) {
    return argument.substr(argument.starts_with('\0') ? 1 : 0);
}

CLI::Option* declare_option(CLI::App& app, const Option& option) {
    if (option.is_flag()) {
        return app.add_flag_callback(option.name, [&option] { option.parse(""); });
    }
    CLI::Option* const declared = app.add_option(option.name, [&option](const CLI::results_t& all) {
        try {
            if (all.size() > 1 && !option.is_repeated) {
                throw_usage_error("give it only once");
            }
            for (const std::string& value : all) {
                option.parse(unshield(value));
            }
        } catch (const UsageError& error) {
            throw CLI::ValidationError(option.name, error.what());
        }
        return true;
    });
    declared->required(option.is_required)->type_name(option.value_name);
    declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    declared->allow_extra_args(option.is_repeated && option.is_positional());
    return declared;
}

void declare_command(CLI::App& app, const Command& command) {
    std::map<const Option*, CLI::Option*> declared;
    for (const Option& option : command.options()) {
        declared[&option] = declare_option(app, option);
    }
    for (const auto& [option, parsed] : declared) {
        for (const Option* other : option->excluded) {
            parsed->excludes(declared.at(other));
        }
        for (const Option* other : option->needed) {
            parsed->needs(declared.at(other));
        }
    }
    // At most one, so that an argument may be spelt like a command.
    app.require_subcommand(0, 1);
    for (const Command& child : command.commands()) {
        // Falling through lets --device follow the command too.
        declare_command(*app.add_subcommand(child.name())->fallthrough(), child);
    }
}

// The commands that the command line named, as far as parsing got.
CommandPath chosen_path(const CLI::App& app, const Command& tool) {
    CommandPath path = {&tool};
    for (const CLI::App* level = &app; !level->get_subcommands().empty();) {
        level = level->get_subcommands().front();
        for (const Command& child : path.back()->commands()) {
            if (child.name() == level->get_name()) {
                path.push_back(&child);
                break;
            }
        }
    }
    return path;
}

bool takes_free_text(const Command& command) {
    return std::any_of(command.options().begin(), command.options().end(),
                       [](const Option& option) { return option.name == "TEXT"; });
}

std::string unknown_option(const std::string& argument, const Command& chosen) {
    return fmt::format("unknown option '{}'{}", argument,
                       takes_free_text(chosen) ? " (put -- before it, if it is the text)" : "");
}

// The first argument that nothing took. It explains a failure better than what is then missing.
std::optional<std::string> describe_extra(const CLI::App& app, const Command& chosen,
                                          std::span<char* const> arguments) {
    const auto place_of = [arguments](const std::string& word) {
        return std::find(arguments.begin(), arguments.end(), word);
    };
    for (const std::string& shielded : app.remaining(true)) {
        const std::string extra = unshield(shielded);
        if (extra == "--") {
            continue;
        }
        if (looks_like_option(extra) && place_of(extra) <= place_of("--")) {
            return unknown_option(extra, chosen);
        }
        if (!chosen.commands().empty() || place_of(extra) < place_of(chosen.name())) {
            return fmt::format("unknown command '{}'", extra);
        }
        return fmt::format("unexpected argument '{}'{}", extra,
                           takes_free_text(chosen) ? " (give the text once, in quotes)" : "");
    }
    return std::nullopt;
}

// CLI11 reads "-hello" as -h and more, and a script would take the help for success.
std::optional<std::string> word_mistaken_for(std::string_view flag,
                                             std::span<char* const> arguments) {
    for (const std::string_view argument : arguments) {
        if (argument.starts_with(flag)) {
            return argument == flag ? std::nullopt : std::optional<std::string>(argument);
        }
    }
    return std::nullopt;
}

}  // namespace

const Command* parse_command_line(const Command& tool, std::span<char* const> arguments) {
    CLI::App app("", tool.name());
    app.set_version_flag("-V,--version", tool.name() + " " ST7920_VERSION);
    declare_command(app, tool);

    std::vector<std::string> reversed;
    std::transform(arguments.rbegin(), arguments.rend(), std::back_inserter(reversed), shield);

    const auto chosen = [&]() -> const Command& { return *chosen_path(app, tool).back(); };
    std::string problem;
    try {
        app.parse(reversed);
        if (chosen().action()) {
            return &chosen();
        }
        problem = "no command given";
    } catch (const CLI::Success& request) {
        const bool help = dynamic_cast<const CLI::CallForHelp*>(&request) != nullptr;
        const auto word = word_mistaken_for(help ? "-h" : "-V", arguments);
        if (!word) {
            print(help ? help_text(chosen_path(app, tool)) : fmt::format("{}\n", request.what()));
            return nullptr;
        }
        problem = unknown_option(*word, chosen());
    } catch (const CLI::ParseError& error) {
        problem = describe_extra(app, chosen(), arguments).value_or(error.what());
    }
    throw_usage_error(problem, fmt::format("see '{} --help'", full_name(chosen_path(app, tool))));
}

}  // namespace st7920::ctl
