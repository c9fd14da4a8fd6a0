// SPDX-License-Identifier: MIT
#include "commands/script.hpp"

#include <algorithm>
#include <array>
#include <sstream>
#include <utility>

#include <fmt/core.h>

#include <st7920/encoding.hpp>
#include <st7920/input.hpp>

#include "cli/parser.hpp"
#include "cli/words.hpp"
#include "commands/commands.hpp"
#include "lower_case.hpp"

namespace st7920::ctl {
namespace {

using Moment = Display::Clock::time_point;

constexpr std::string_view no_break_space = "\u00A0";

/// Whatever its indentation, its letter case and its comment.
bool is_show_line(std::string_view line) {
    std::string word;
    std::string more;
    std::istringstream(std::string(line.substr(0, line.find('#')))) >> word >> more;
    return more.empty() && lower_case(word) == "show";
}

/// No command has one in its name, so there it is a blank that a web page has changed.
std::string with_plain_blanks(std::string line) {
    const std::size_t start = line.find_first_not_of(" \t");
    if (line.find(no_break_space) < line.find_first_of(" \t", start)) {
        for (std::size_t at = 0; (at = line.find(no_break_space, at)) != line.npos;) {
            line.replace(at, no_break_space.size(), " ");
        }
    }
    return line;
}

class Script {
public:
    Script(Session& session, bool latest_only)
        : session_(session), display_(session.display()), latest_only_(latest_only) {
        display_.keep_going();
    }

    void feed(std::u32string_view text) {
        std::vector<std::string> lines;
        for (const char32_t character : text) {
            if (character == U'\r' || (character == U'\n' && !after_cr_)) {
                lines.push_back(encode_text(std::exchange(line_, {})));
            } else if (character != U'\n') {
                // No argument can hold a zero, and bash drops them too.
                line_.append(character != 0 ? 1 : 0, character);
            }
            after_cr_ = character == U'\r';
        }
        auto shows = latest_only_ ? std::ranges::count_if(lines, is_show_line) : 0;
        for (const std::string& line : lines) {
            shows -= shows > 0 && is_show_line(line) ? 1 : 0;
            is_overtaken_ = shows > 0;
            check_length(
                std::ranges::count_if(line, [](char byte) { return (byte & 0xC0) != 0x80; }));
            take_line(line);
        }
        check_length(line_.size());
    }

    /// When the script will have been silent for too long, if it goes on like this.
    [[nodiscard]] Moment patience_end() const { return std::min(hint_due_, quote_due_); }

    void lose_patience() {
        if (Display::Clock::now() >= quote_due_) {
            give_up_on_quote();
        }
        if (Display::Clock::now() >= hint_due_) {
            report("nothing is shown until a line says 'show', or the script ends");
            needs_no_hint();
        }
    }

    /// Returns the exit status.
    int finish() {
        take_line(encode_text(line_));
        while (!held_.empty()) {
            give_up_on_quote();
        }
        // The last update has no later one to make up for it.
        display_.keep_going(false);
        if (is_spoilt_) {
            drop_update();
        }
        display_.commit();
        return status_;
    }

private:
    static constexpr std::chrono::seconds patience{2};

    void take_line(const std::string& line) {
        if (held_.empty()) {
            session_.script_line = lines_ + 1;
        }
        ++lines_;
        bool is_whole = false;
        if (!attempt([&] {
                is_whole = splitter_.add_line(held_.empty() ? with_plain_blanks(line) : line);
            })) {
            forget_command();
        } else if (is_whole) {
            run_command();
        } else {
            held_.push_back(line);
            held_size_ += line.size() + 1;
            if (splitter_.is_in_quotes() && is_show_line(line)) {
                quote_due_ = std::min(quote_due_, Display::Clock::now() + patience);
            }
        }
    }

    /// A stray quote must not stop a live screen. So its line is refused, and the rest run after
    /// all. A command that only ended in a backslash is run as it is.
    void give_up_on_quote() {
        const std::vector<std::string> lines = held_;
        const bool is_stray = splitter_.is_in_quotes();
        run_command();
        if (is_stray) {
            lines_ -= lines.size() - 1;
            std::for_each(lines.begin() + 1, lines.end(), [&](auto& line) { take_line(line); });
        }
    }

    /// Of the line that comes next.
    void check_length(std::size_t characters) {
        if (characters + held_size_ <= max_text_bytes) {
            return;
        }
        if (held_.empty() || !splitter_.is_in_quotes()) {
            throw_error(fmt::format("line {} is longer than the limit of {} characters",
                                    lines_ + 1 - held_.size(), max_text_bytes));
        }
        give_up_on_quote();
    }

    /// Returns whether the step worked.
    template <typename Step>
    bool attempt(Step step) {
        try {
            step();
            return true;
        } catch (const UsageError& error) {
            refuse(error, exit_misuse);
        } catch (const Error& error) {
            refuse(error, exit_failure);
        }
        return false;
    }

    void run_command() {
        std::vector<std::string> words;
        attempt([&] { words = splitter_.words(); });
        forget_command();
        if (words.empty()) {
            return;
        }
        // Even a bad one ends the update.
        const bool is_show = lower_case(words.front()) == "show";
        if (!attempt([&] { run_words(words); }) &&
            join(words, " ").find(no_break_space) != std::string::npos) {
            session_.warn("it has a no-break space, which does not part words; use a plain one");
        }
        if (latest_only_ && !is_show) {
            unsent_.push_back(std::move(words));
        }
        if (is_show) {
            show();
        }
    }

    void forget_command() {
        splitter_ = {};
        held_.clear();
        held_size_ = 0;
        quote_due_ = Moment::max();
    }

    void run_words(std::vector<std::string> words) {
        if (may_need_hint_) {
            hint_due_ = std::min(hint_due_, Display::Clock::now() + patience);
        }
        // A tree keeps the values that were parsed into it, so each line needs a new one.
        Command elements("st7920-ctl draw", "");
        add_elements(elements);
        elements.command("show", "").on_run([](Session&) {});
        parse_script_line(elements, words, session_.warner()).action()(session_);
    }

    void refuse(const Error& error, int status) {
        session_.warn(explain(error));
        is_spoilt_ = true;
        status_ = std::max(status_, status);
    }

    /// The overtaken ones before it go with it, and so are drawn again.
    void drop_update() {
        display_.discard();
        unsent_.resize(overtaken_);
        for (const std::vector<std::string>& words : unsent_) {
            attempt([&] { run_words(words); });
        }
    }

    void show() {
        const bool was_spoilt = is_spoilt_;
        ++session_.script_update;
        if (was_spoilt) {
            drop_update();
        }
        is_spoilt_ = false;
        if (!is_overtaken_) {
            if (!was_spoilt || !unsent_.empty()) {
                display_.commit();
            }
            unsent_.clear();
        }
        overtaken_ = unsent_.size();
        needs_no_hint();
    }

    void needs_no_hint() {
        may_need_hint_ = false;
        hint_due_ = Moment::max();
    }

    Session& session_;
    Display& display_;
    bool latest_only_;
    /// Whether the end of a later update has arrived already.
    bool is_overtaken_ = false;
    /// The commands since the last commit, of which so many belong to overtaken updates.
    std::vector<std::vector<std::string>> unsent_;
    std::size_t overtaken_ = 0;
    /// The line that is arriving, and how many came before it.
    std::u32string line_;
    std::size_t lines_ = 0;
    bool after_cr_ = false;
    /// The lines so far of a command that goes on, and their size.
    WordSplitter splitter_;
    std::vector<std::string> held_;
    std::size_t held_size_ = 0;
    Moment quote_due_ = Moment::max();
    Moment hint_due_ = Moment::max();
    bool may_need_hint_ = true;
    bool is_spoilt_ = false;
    int status_ = exit_success;
};

}  // namespace

void add_elements(Command& draw) {
    add_shape_commands(draw);
    add_text_command(draw);
    add_image_command(draw);
    add_clear_command(draw);
}

void run_script(Session& session, const std::string& path, const std::string& encoding,
                bool latest_only) {
    Input input(path);
    TextDecoder decoder(encoding, "the script");
    decoder.warn_of_faults(in_parts([](const Notice& fault) { report(explain(fault)); }));
    Script script(session, latest_only);
    std::array<char, 65536> bytes{};
    for (std::size_t count = 1; count != 0;) {
        const Display::Wake wake =
            session.display().wait(script.patience_end(), {input.descriptor()});
        if (wake == Display::Wake::readable) {
            count = input.read_some(bytes);
            std::u32string text;
            count != 0 ? decoder.feed({bytes.data(), count}, text) : decoder.finish(text);
            script.feed(text);
        }
        // A long file is in no need of it: its end is on the way.
        if (count != 0 && !input.ready()) {
            script.lose_patience();
        }
    }
    session.status = script.finish();
}

}  // namespace st7920::ctl
