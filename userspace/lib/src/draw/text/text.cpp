// SPDX-License-Identifier: MIT
#include <st7920/text.hpp>

#include <algorithm>
#include <array>
#include <deque>
#include <exception>

#include <st7920/encoding.hpp>

#include "draw/motion.hpp"
#include "draw/text/text_box.hpp"

namespace st7920 {
namespace {

/// The end of a text that keeps growing: as much of it as the box shows.
class Tail {
public:
    explicit Tail(TextBox& box) : box_(box), capacity_(std::max(box.whole_lines(), 1)) {}

    /// Stages the box with `more` added.
    void append(std::u32string_view more) {
        if (after_cr_ && more.starts_with(U'\n')) {
            more.remove_prefix(1);
        }
        after_cr_ = more.ends_with(U'\r');
        // Composed again as a whole, since an accent may arrive after its letter.
        text_ = normalize_text(text_.append(more));
        drop_old_lines();

        LineBreaker breaker = break_lines();
        std::vector<Line> lines(capacity_);
        std::generate(lines.begin(), lines.end(), [&] { return breaker.next(); });
        cut_off_ = !box_.stage(lines) || breaker.cut_off() || cut_off_;
    }

    [[nodiscard]] bool cut_off() const { return cut_off_; }

private:
    LineBreaker break_lines() { return box_.break_lines(text_, Overflow::break_anywhere); }

    void drop_old_lines() {
        std::deque<std::size_t> starts;
        for (LineBreaker breaker = break_lines(); !breaker.rest().empty(); breaker.next()) {
            starts.push_back(text_.size() - breaker.rest().size());
            if (starts.size() > capacity_) {
                starts.pop_front();
            }
        }
        if (!starts.empty()) {
            text_.erase(0, starts.front());
        }
        // Only characters that are too wide for any line can make it this long.
        const std::size_t most = capacity_ * box_.area().width * 16;
        text_.erase(0, text_.size() - std::min(text_.size(), most));
    }

    TextBox& box_;
    std::size_t capacity_;
    std::u32string text_;
    bool after_cr_ = false;
    bool cut_off_ = false;
};

}  // namespace

TextLosses draw_text(Display& display, std::u32string_view text, const TextOptions& options,
                     const TextSettings& settings) {
    TextBox box(display, options, settings);
    const std::u32string characters = normalize_text(text);
    LineBreaker breaker =
        box.break_lines(characters, options.wrap ? Overflow::break_between_words : Overflow::cut);
    std::vector<Line> lines;
    do {
        lines.push_back(breaker.next());
    } while (!breaker.rest().empty() && std::ssize(lines) < box.visible_lines());

    const bool complete = box.stage(lines) && !breaker.cut_off() && is_blank(breaker.rest());
    return {.cut_off = !complete, .missing = box.typeface().missing()};
}

TextLosses draw_text(Display& display, std::string_view utf8, const TextOptions& options,
                     const TextSettings& settings) {
    return draw_text(display, decode_text(utf8, "UTF-8"), options, settings);
}

TextLosses draw_text(Display& display, std::u32string_view text, const TextOptions& options) {
    return draw_text(display, text, options, {});
}

TextLosses draw_text(Display& display, std::string_view utf8, const TextOptions& options) {
    return draw_text(display, utf8, options, {});
}

TextLosses follow_text(Display& display, Input& input, const std::string& encoding,
                       const TextOptions& options) {
    return follow_text(display, input, encoding, options, {});
}

TextLosses follow_text(Display& display, Input& input, const std::string& encoding,
                       const TextOptions& options, const TextSettings& settings) {
    Motion motion(display);
    TextOptions padded = options;
    padded.align = options.align.value_or(Align::left);
    TextBox box(display, padded, settings);
    Tail tail(box);
    TextDecoder decoder(encoding, input.name());

    std::array<char, 65536> bytes{};
    for (bool ended = false; !ended && motion.pause_for(input);) {
        const std::size_t count = input.read_some(bytes);
        ended = count == 0;
        std::u32string more;
        // What came before an undecodable byte is shown, however the pipe divided the input.
        std::exception_ptr fault;
        try {
            ended ? decoder.finish(more) : decoder.feed({bytes.data(), count}, more);
        } catch (const Error&) {
            fault = std::current_exception();
        }
        if (!more.empty()) {
            tail.append(more);
            display.commit();
        }
        if (fault) {
            std::rethrow_exception(fault);
        }
    }
    return {.cut_off = tail.cut_off(), .missing = box.typeface().missing()};
}

}  // namespace st7920
