// SPDX-License-Identifier: MIT
// alert, menu, confirm and number.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include <st7920/dialog.hpp>
#include <st7920/encoding.hpp>

#include "commands/commands.hpp"
#include "commands/drawing_options.hpp"

namespace st7920::ctl {
namespace {

constexpr const char* about_questions =
    "It shows in front of everything else, when its turn comes. Turn the knob and press it, or on "
    "a terminal use the arrow keys and Enter. A hold or Escape cancels it, with status 1.";

struct DialogArguments {
    std::vector<std::string> words;
    DialogSettings settings;
    bool beep = false;
    std::optional<std::string> selected;
    double min = 0;
    double max = 0;

    const DialogSettings& settings_for() {
        return settings.set_beep(beep).on_warning(in_parts([](const Notice& notice) {
            // The tool's usual cures are options that dialogs do not have.
            report(notice.cure.empty() ? notice.cause : notice.cause + "; " + notice.cure);
        }));
    }

    [[nodiscard]] bool reads_input(const char* name) const {
        if (words.empty() && isatty(STDIN_FILENO) != 0) {
            throw_usage_error(fmt::format("{} is required", name), "give it, or pipe it in");
        }
        return words.empty() || words == std::vector<std::string>{"-"};
    }
};

std::string all_of_the_input() {
    Input input("-");
    return encode_text(decode_text(input));
}

std::string message_of(const DialogArguments& arguments) {
    return arguments.reads_input("TEXT") ? all_of_the_input() : join(arguments.words, " ");
}

std::vector<std::string> items_of(const DialogArguments& arguments) {
    if (!arguments.reads_input("ITEM")) {
        return arguments.words;
    }
    std::string text = all_of_the_input();
    std::ranges::replace(text, '\r', '\n');
    std::vector<std::string> items;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        items.insert(items.end(), line.empty() ? 0 : 1, line);
    }
    return items;
}

DialogArguments& add_dialog_options(Command& command, const char* about_time) {
    auto& arguments = command.arguments<DialogArguments>();
    command.option(
        "--for", "SECONDS",
        [&arguments](const std::string& value) {
            arguments.settings.set_time(std::chrono::duration<double>(parse_number(value)));
        },
        about_time);
    command.flag("--beep", arguments.beep, "Beep when it shows");
    return arguments;
}

DialogArguments& add_question_options(Command& command) {
    command.describe(about_questions);
    return add_dialog_options(command,
                              "Cancel after so long with no input (default 60; 0 for never)");
}

void add_words(Command& command, DialogArguments& arguments, const char* name, const char* help) {
    command
        .option(
            name, "", [&arguments](const std::string& word) { arguments.words.push_back(word); },
            help)
        .repeated();
}

void add_title(Command& command, DialogArguments& arguments) {
    command.option(
        "--title", "TEXT",
        [&arguments](const std::string& title) { arguments.settings.set_title(title); },
        "Its heading");
}

void add_alert(Command& tool) {
    Command& command = tool.command("alert", "Show a message in front of everything, for a while");
    command
        .describe(
            "It waits its turn, and is as large as fits. A press of the knob ends it sooner. Then "
            "what other programs have drawn meanwhile is back.")
        .example("st7920-ctl alert --beep --for 0 'Backup failed'",
                 "Stay up until the knob is pressed");
    auto& arguments = add_dialog_options(command, "How long it shows (default 5; 0 for no end)");
    add_words(command, arguments, "TEXT", "The words. With none, or with -, standard input");
    command.on_run([&arguments](Session& session) {
        const std::string text = message_of(arguments);
        alert(session.display(), text, arguments.settings_for());
    });
}

void add_menu(Command& tool) {
    Command& command = tool.command("menu", "Offer a list, and print the item that is chosen");
    command.example("st7920-ctl menu --title Fan Off Low High", "Choose one of three")
        .example("ls /etc | st7920-ctl menu -", "Choose a line");
    auto& arguments = add_question_options(command);
    add_words(command, arguments, "ITEM",
              "The items. With none, or with -, a line each from standard input");
    add_title(command, arguments);
    command.text("--selected", "ITEM", arguments.selected, "Start on this item");
    command.on_run([&arguments](Session& session) {
        const std::vector<std::string> items = items_of(arguments);
        // A script may pass on its last answer, which is none at first, and may have left the list.
        if (const auto found = std::ranges::find(items, arguments.selected); found != items.end()) {
            arguments.settings.set_selected(found - items.begin());
        } else if (!arguments.selected.value_or("").empty()) {
            report(fmt::format("'{}' is not among the items, so the first is selected",
                               *arguments.selected));
        }
        const auto chosen = menu(session.display(), items, arguments.settings_for());
        print(chosen ? items[*chosen] + "\n" : "");
        session.status = chosen ? exit_success : exit_failure;
    });
}

void add_confirm(Command& tool) {
    Command& command = tool.command("confirm", "Ask for Yes or No, and exit with 0 for Yes");
    command.example("st7920-ctl confirm 'Go on?' && echo Going on", "Ask first");
    auto& arguments = add_question_options(command);
    add_words(command, arguments, "TEXT", "The question. With none, or with -, standard input");
    command.on_run([&arguments](Session& session) {
        const std::string text = message_of(arguments);
        const bool is_yes = confirm(session.display(), text, arguments.settings_for());
        session.status = is_yes ? exit_success : exit_failure;
    });
}

void add_number_command(Command& tool) {
    Command& command = tool.command("number", "Have a number set, and print it");
    command.example("st7920-ctl number --title Target --min 5 --max 30 --step 0.5 --unit °C",
                    "Set a temperature");
    auto& arguments = add_question_options(command);
    DialogSettings& settings = arguments.settings;
    add_title(command, arguments);
    add_number(command, "--min", "N", arguments.min, "The least value").required();
    add_number(command, "--max", "N", arguments.max, "The greatest value").required();
    command.option(
        "--step", "N",
        [&settings](const std::string& value) { settings.set_step(parse_number(value)); },
        "What a click adds (default 1). Fast turning adds more");
    command.option(
        "--value", "N",
        [&settings](const std::string& value) {
            settings.set_value(
                parse_reading(value, [](const Warning& warning) { report(warning.cause); }));
        },
        "Start at this (default the least)");
    command.option(
        "--unit", "TEXT", [&settings](const std::string& unit) { settings.set_unit(unit); },
        "Shown after the number, and not printed");
    command.on_run([&arguments](Session& session) {
        const auto value =
            number(session.display(), arguments.min, arguments.max, arguments.settings_for());
        if (value) {
            std::string digits = fmt::format("{:.6f}", *value);
            digits.erase(digits.find_last_not_of('0') + 1);
            print(digits.substr(0, digits.size() - (digits.ends_with('.') ? 1 : 0)) + "\n");
        }
        session.status = value ? exit_success : exit_failure;
    });
}

}  // namespace

void add_dialog_commands(Command& tool) {
    for (const auto add : {add_alert, add_menu, add_confirm, add_number_command}) {
        add(tool);
    }
}

}  // namespace st7920::ctl
