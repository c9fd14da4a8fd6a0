// SPDX-License-Identifier: MIT
#include <algorithm>
#include <array>
#include <cerrno>

#include <fmt/core.h>

#include <st7920/encoding.hpp>
#include <st7920/input.hpp>

#include "cli/parser.hpp"
#include "cli/words.hpp"
#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

void add_elements(Command& draw) {
    add_shape_commands(draw);
    add_text_command(draw);
    add_image_command(draw);
    add_clear_command(draw);
}

/// Runs lines as they come. An update with a bad line is dropped, and the next one starts afresh.
class Script {
public:
    explicit Script(Session& session) : session_(session), display_(session.display()) {}

    void feed(std::u32string_view text) {
        for (const char32_t character : text) {
            if (character == U'\r' || (character == U'\n' && !after_cr_)) {
                end_line();
            } else if (character != U'\n' && line_.size() < max_text_bytes) {
                line_ += character;
            } else if (character != U'\n') {
                throw_error(fmt::format("line {} is longer than the limit of {} characters",
                                        session_.script_line + 1, max_text_bytes));
            }
            after_cr_ = character == U'\r';
        }
    }

    /// Returns the exit status.
    int finish() {
        end_line();
        show();
        return status_;
    }

private:
    void end_line() {
        ++session_.script_line;
        try {
            run_line();
        } catch (const UsageError& error) {
            refuse(error, exit_misuse);
        } catch (const Error& error) {
            refuse(error, exit_failure);
        }
        line_.clear();
        if (std::exchange(show_wanted_, false)) {
            show();
        }
    }

    void run_line() {
        std::vector<std::string> words = split_words(encode_text(line_));
        if (words.empty()) {
            return;
        }
        // Even a bad one ends the update.
        show_wanted_ = words.front() == "show";
        if (std::ranges::any_of(words,
                                [](const auto& word) { return word.find('\0') != word.npos; })) {
            throw_error("this is not text in the script's encoding", {}, EILSEQ);
        }
        // A tree keeps the values that were parsed into it, so each line needs a new one.
        Command elements("st7920-ctl draw", "");
        add_elements(elements);
        elements.command("show", "").on_run([](Session&) {});
        parse_script_line(elements, words).action()(session_);
    }

    void refuse(const Error& error, int status) {
        session_.warn(explain(error));
        is_spoilt_ = true;
        status_ = std::max(status_, status);
    }

    void show() { std::exchange(is_spoilt_, false) ? display_.discard() : display_.commit(); }

    Session& session_;
    Display& display_;
    std::u32string line_;
    bool after_cr_ = false;
    bool show_wanted_ = false;
    bool is_spoilt_ = false;
    int status_ = exit_success;
};

void run_script(Session& session, const std::string& encoding) {
    Input input("-");
    TextDecoder decoder(encoding);
    // No argument can hold a zero, so that can stand for what is not text.
    decoder.mark_faults(0);
    Script script(session);
    std::array<char, 65536> bytes{};
    for (std::size_t count = 1; count != 0;) {
        while (session.display().wait(Display::Clock::time_point::max(), {input.descriptor()}) !=
               Display::Wake::readable) {
        }
        count = input.read_some(bytes);
        std::u32string text;
        count != 0 ? decoder.feed({bytes.data(), count}, text) : decoder.finish(text);
        script.feed(text);
    }
    session.status = script.finish();
}

}  // namespace

void add_draw_command(Command& tool) {
    Command& draw = tool.command("draw", "Draw a shape, or a whole screen from a script");
    draw.describe("X,Y is a dot, counted from 0,0 at the top left, and WxH is a size in dots.")
        .example("st7920-ctl draw bar 0,52 128x12 75", "Draw a progress bar")
        .example("st7920-ctl draw - < screen.txt", "Draw a script's elements in one update");
    add_elements(draw);

    Command& script = draw.command("-", "Read a script of these from standard input");
    script
        .describe(
            "A script has an element a line, written as it would follow 'st7920-ctl draw'. Quotes, "
            "backslashes and # work as in the shell, but nothing is expanded or run.")
        .describe(
            "The line 'show' sends all since the last one as one update, and so does the script's "
            "end. A bad line is reported, and its update is left out.")
        .example("printf 'clear\\ntext Fan\\nbar 32,2 96x12 60\\n' | st7920-ctl draw -",
                 "Replace the screen, with no flicker");
    auto& encoding = script.arguments<std::string>();
    script.text("--encoding", "NAME", encoding, "The script's encoding (default UTF-8)");
    script.on_run([&encoding](Session& session) { run_script(session, encoding); });
}

}  // namespace st7920::ctl
