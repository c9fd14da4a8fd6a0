// SPDX-License-Identifier: MIT
#include "parser.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>

#include <st7920/error.hpp>

#include "help.hpp"
#include "output.hpp"

namespace st7920::ctl {
namespace {

// CLI11 takes "[a,b]" as a list, "{}" as an empty one and "++" as the end of a command, but here
// they are a user's text. A NUL at the end, which no real argument can hold, gets them through.
std::string shield(std::string argument) {
    if (argument.starts_with('[') || argument == "{}" || argument == "++") {
        argument += '\0';
    }
    return argument;
}

std::string unshield(std::string argument) {
    if (argument.ends_with('\0')) {
        argument.pop_back();
    }
    return argument;
}

CLI::Option* declare_option(CLI::App& app, const Option& option) {
    if (option.is_flag()) {
        return app.add_flag_callback(option.name, [&option] { option.parse(""); });
    }
    CLI::Option* const declared = app.add_option(option.name, [&option](const CLI::results_t& all) {
        try {
            for (const std::string& value : all) {
                option.parse(unshield(value));
            }
        } catch (const UsageError& error) {
            throw CLI::ValidationError(option.name, error.what());
        }
        return true;
    });
    declared->required(option.is_required);
    if (option.is_repeated) {
        declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
        declared->allow_extra_args(option.is_positional());
    }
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

std::string describe_extra(const CLI::App& app, const Command& chosen) {
    for (const std::string& extra : app.remaining(true)) {
        if (extra == "--") {
            continue;
        }
        const char* const kind = extra.starts_with('-')      ? "unknown option"
                                 : chosen.commands().empty() ? "unexpected argument"
                                                             : "unknown command";
        return fmt::format("{} '{}'", kind, unshield(extra));
    }
    return "too many arguments";
}

}  // namespace

const Command* parse_command_line(const Command& tool, std::span<char* const> arguments) {
    CLI::App app("", tool.name());
    app.set_version_flag("-V,--version", tool.name() + " " ST7920_VERSION);
    declare_command(app, tool);

    std::vector<std::string> reversed;
    std::transform(arguments.rbegin(), arguments.rend(), std::back_inserter(reversed), shield);

    std::string problem;
    try {
        app.parse(reversed);
        if (const Command* chosen = chosen_path(app, tool).back(); chosen->action()) {
            return chosen;
        }
        problem = "no command given";
    } catch (const CLI::CallForHelp&) {
        print(help_text(chosen_path(app, tool)));
        return nullptr;
    } catch (const CLI::CallForVersion& version) {
        print(fmt::format("{}\n", version.what()));
        return nullptr;
    } catch (const CLI::ExtrasError&) {
        problem = describe_extra(app, *chosen_path(app, tool).back());
    } catch (const CLI::ParseError& error) {
        problem = error.what();
    }
    throw UsageError(
        fmt::format("{}; see '{} --help'", problem, full_name(chosen_path(app, tool))));
}

}  // namespace st7920::ctl
