// SPDX-License-Identifier: MIT
#include "commands/script.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include <st7920/encoding.hpp>
#include <st7920/input.hpp>

#include "cli/parser.hpp"
#include "cli/words.hpp"
#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

using Moment = Display::Clock::time_point;

class Script {
public:
    explicit Script(Session& session) : session_(session), display_(session.display()) {
        display_.keep_going();
    }

    void feed(std::u32string_view text) {
        for (const char32_t character : text) {
            if (character == U'\r' || (character == U'\n' && !after_cr_)) {
                take_line(encode_text(std::exchange(line_, {})));
            } else if (character != U'\n') {
                // No argument can hold a zero, and bash drops them too.
                line_.append(character != 0 ? 1 : 0, character);
            }
            after_cr_ = character == U'\r';
            if (line_.size() + held_size_ > max_text_bytes) {
                refuse_length();
            }
        }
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
            display_.discard();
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
        if (!attempt([&] { is_whole = splitter_.add_line(line); })) {
            forget_command();
        } else if (is_whole) {
            run_command();
        } else {
            held_.push_back(line);
            held_size_ += line.size() + 1;
            if (line == "show" && splitter_.is_in_quotes()) {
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

    void refuse_length() {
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
        const bool is_show = in_lower_case(words.front()) == "show";
        attempt([&] { run_words(std::move(words)); });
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
        parse_script_line(elements, words).action()(session_);
    }

    void refuse(const Error& error, int status) {
        session_.warn(explain(error));
        is_spoilt_ = true;
        status_ = std::max(status_, status);
    }

    void show() {
        std::exchange(is_spoilt_, false) ? display_.discard() : display_.commit();
        ++session_.script_update;
        needs_no_hint();
    }

    void needs_no_hint() {
        may_need_hint_ = false;
        hint_due_ = Moment::max();
    }

    Session& session_;
    Display& display_;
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

void run_script(Session& session, const std::string& path, const std::string& encoding) {
    Input input(path);
    TextDecoder decoder(encoding, "the script");
    decoder.mark_faults(U'\uFFFD');
    Script script(session);
    std::array<char, 65536> bytes{};
    bool has_warned = false;
    for (std::size_t count = 1; count != 0;) {
        const Display::Wake wake =
            session.display().wait(script.patience_end(), {input.descriptor()});
        if (wake == Display::Wake::readable) {
            count = input.read_some(bytes);
            std::u32string text;
            count != 0 ? decoder.feed({bytes.data(), count}, text) : decoder.finish(text);
            if (!decoder.first_fault().empty() && !std::exchange(has_warned, true)) {
                report(explain(Notice{Warning::Kind::undecodable, decoder.first_fault()}));
            }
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
