// SPDX-License-Identifier: MIT
#include "cli/help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "cli/output.hpp"

namespace st7920::ctl {
namespace {

constexpr std::size_t page_width = 80;
constexpr std::size_t option_column = 26;
constexpr std::size_t command_column = 14;

// Breaks `text` into lines that start at column `indent`; the caller indents the first.
std::string wrap(const std::string& text, std::size_t indent) {
    std::istringstream words(text);
    std::string wrapped;
    std::size_t column = indent;
    for (std::string word; words >> word;) {
        if (column > indent && column + 1 + word.size() > page_width) {
            wrapped += '\n' + std::string(indent, ' ');
            column = indent;
        } else if (column > indent) {
            wrapped += ' ';
            ++column;
        }
        wrapped += word;
        column += word.size();
    }
    return wrapped + '\n';
}

std::string table_row(const std::string& term, const std::string& meaning, std::size_t column) {
    std::string row = "  " + term;
    if (row.size() + 2 > column) {
        row += '\n' + std::string(column, ' ');
    } else {
        row.resize(column, ' ');
    }
    return row + wrap(meaning, column);
}

std::string section(const std::string& title, const std::string& body) {
    return body.empty() ? "" : fmt::format("\n{}:\n{}", title, body);
}

void collect_commands(CommandPath& path, std::vector<CommandPath>& found) {
    found.push_back(path);
    for (const Command& child : path.back()->commands()) {
        path.push_back(&child);
        collect_commands(path, found);
        path.pop_back();
    }
}

}  // namespace

std::vector<CommandPath> all_commands(const Command& tool) {
    CommandPath path = {&tool};
    std::vector<CommandPath> found;
    collect_commands(path, found);
    return found;
}

std::string full_name(const CommandPath& path) {
    std::vector<std::string> names;
    for (const Command* command : path) {
        names.push_back(command->name());
    }
    return join(names, " ");
}

std::string label(const Option& option) {
    if (option.is_positional()) {
        return option.choices.empty() ? option.name : option.value_name;
    }
    const std::string names =
        (option.letter != 0 ? fmt::format("-{}, ", option.letter) : "") + option.name;
    return option.is_flag() ? names : names + " " + option.value_name;
}

std::string synopsis(const Command& command) {
    std::vector<std::string> parts;
    const auto& options = command.options();
    if (!std::all_of(options.begin(), options.end(), std::mem_fn(&Option::is_positional))) {
        parts.emplace_back("[OPTIONS]");
    }
    for (const Option& option : options) {
        if (option.is_positional()) {
            const std::string shown = label(option) + (option.is_repeated ? "..." : "");
            parts.push_back(option.is_required ? shown : "[" + shown + "]");
        }
    }
    if (!command.commands().empty()) {
        parts.emplace_back(command.action() ? "[COMMAND]" : "COMMAND");
    }
    return join(parts, " ");
}

std::string help_text(const CommandPath& path) {
    const Command& command = *path.back();
    const std::string takes = synopsis(command);
    std::string text = fmt::format("Usage: {}{}{}\n\n{}", full_name(path), takes.empty() ? "" : " ",
                                   takes, wrap(command.summary() + ".", 0));
    for (const std::string& paragraph : command.paragraphs()) {
        text += '\n' + wrap(paragraph, 0);
    }

    std::string commands;
    for (std::size_t position = 0; const Command& child : command.commands()) {
        if (const auto heading = command.headings().find(position++);
            heading != command.headings().end()) {
            commands += fmt::format("{} {}\n", commands.empty() ? "" : "\n", heading->second);
        }
        commands += table_row(child.name(), child.summary(), command_column);
    }
    std::string arguments;
    std::string options;
    for (const Option& option : command.options()) {
        (option.is_positional() ? arguments : options) +=
            table_row(label(option), option.help, option_column);
    }
    options += table_row(label(help_option), help_option.help, option_column);
    if (path.size() == 1) {
        options += table_row(label(version_option), version_option.help, option_column);
    }
    std::string examples;
    for (const Example& example : command.examples()) {
        examples += fmt::format("  {}\n      {}", example.command_line, wrap(example.purpose, 6));
    }
    return text + section("Commands", commands) + section("Arguments", arguments) +
           section("Options", options) + section("Examples", examples);
}

}  // namespace st7920::ctl
