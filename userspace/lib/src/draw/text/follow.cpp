// SPDX-License-Identifier: MIT
#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include <st7920/encoding.hpp>
#include <st7920/text.hpp>

#include "draw/motion.hpp"
#include "draw/text/escapes.hpp"
#include "draw/text/text_box.hpp"

namespace st7920 {
namespace {

/// The last lines of a stream, as a terminal would hold them if it were wide enough for any. The
/// program that rewrites a line does not know how narrow the panel is.
class Transcript {
public:
    /// Keeps that many lines, of at least that many characters.
    Transcript(std::size_t lines, std::size_t characters)
        : max_lines_(lines), max_characters_(characters) {}

    void take(char32_t character) {
        using enum EscapeFilter::Meaning;
        const EscapeFilter::Meaning meaning = filter_.take(character);
        if (meaning == to_line_start || (meaning == text && character == U'\r')) {
            cursor_ = 0;
        } else if (meaning == text) {
            take_text(character);
        } else if (meaning == new_screen || (meaning == go_up && !finished_.empty())) {
            // What is written next takes the place of those lines.
            const std::size_t lines = meaning == go_up ? filter_.count() : finished_.size();
            finished_.resize(finished_.size() - std::min(lines, finished_.size()));
            line_.clear();
            cursor_ = 0;
        }
        if (meaning == erase_left || meaning == erase_line) {
            std::fill_n(line_.begin(), std::min(cursor_ + 1, line_.size()), U" ");
        }
        if (meaning == erase_right || meaning == erase_line) {
            line_.resize(cursor_);
        }
    }

    [[nodiscard]] bool empty() const { return finished_.empty() && line_.empty(); }

    /// Each line but the one that is being written has its end.
    [[nodiscard]] std::u32string contents() const {
        std::u32string all;
        for (const std::u32string& line : finished_) {
            all += line + U'\n';
        }
        return all + current_line();
    }

private:
    /// A family or a flag is the longest.
    static constexpr std::size_t max_cell = 16;

    void take_text(char32_t character) {
        if (character == U'\b') {
            cursor_ -= std::min<std::size_t>(cursor_, 1);
        } else if (is_line_end(character)) {
            finished_.push_back(current_line());
            if (finished_.size() > max_lines_) {
                finished_.pop_front();
            }
            line_.clear();
            cursor_ = 0;
        } else if (cursor_ > 0 && (is_combining_mark(character) || is_invisible(character))) {
            line_[cursor_ - 1].append(line_[cursor_ - 1].size() < max_cell ? 1 : 0, character);
        } else if (character == U'\t') {
            cursor_ += spaces_per_tab - cursor_ % spaces_per_tab;
            line_.resize(std::max(line_.size(), cursor_), U" ");
        } else if (character != U'\a') {
            overwrite(character);
        }
        if (line_.size() > 2 * max_characters_) {
            line_.erase(line_.begin(),
                        line_.begin() + static_cast<std::ptrdiff_t>(max_characters_));
            cursor_ -= max_characters_;
        }
    }

    void overwrite(char32_t character) {
        const std::size_t end = cursor_ + (is_full_width(character) ? 2 : 1);
        line_.resize(std::max(line_.size(), end), U" ");
        // No half of a wide character is left.
        if (cursor_ > 0 && line_[cursor_].empty()) {
            line_[cursor_ - 1] = U" ";
        }
        if (end < line_.size() && line_[end].empty()) {
            line_[end] = U" ";
        }
        line_[end - 1].clear();
        line_[std::exchange(cursor_, end)] = character;
    }

    /// Blanks at its end, which rub out a longer line, would only make it wrap.
    [[nodiscard]] std::u32string current_line() const {
        std::u32string line;
        for (const std::u32string& cell : line_) {
            line += cell;
        }
        return line.erase(line.find_last_not_of(U' ') + 1);
    }

    std::size_t max_lines_;
    std::size_t max_characters_;
    EscapeFilter filter_;
    std::deque<std::u32string> finished_;
    /// A column each: a character with its marks, or nothing for the right half of a wide one.
    std::vector<std::u32string> line_;
    std::size_t cursor_ = 0;
};

/// Stages as much of the text's end as the box shows. Returns false if any of that is cut off.
bool stage_end(TextBox& box, std::u32string_view characters, std::size_t rows) {
    const ShapedText text = box.shape(characters);
    LineBreaker breaker = box.break_lines(text);
    std::deque<Line> lines;
    while (!breaker.rest().empty()) {
        lines.push_back(breaker.next());
        if (lines.size() > rows) {
            lines.pop_front();
        }
    }
    lines.resize(rows);
    const std::vector<Line> shown(lines.begin(), lines.end());
    box.align_vertically(shown);
    return box.stage(shown) && !breaker.cut_off();
}

}  // namespace

template <typename>
TextLosses follow_text(Display& display, Input& input, const std::string& encoding,
                       const TextSettings& settings) {
    Motion motion(display);
    TextBox box(display, complete_text(display, settings, TextMotion::follow));
    // A box may be far larger than the panel, and there is no end to the input.
    constexpr int longest_side = 1024;
    const std::size_t rows = std::clamp(box.whole_lines(), 1, longest_side);
    Transcript transcript(rows, rows * std::clamp(box.area().width, 1, longest_side));
    TextDecoder decoder(encoding, input.name());
    decoder.warn_of_faults(settings.values().warn);

    bool cut_off = false;
    bool is_stale = false;
    constexpr std::chrono::milliseconds refill_time(200);
    std::array<char, 65536> bytes{};
    for (bool ended = false; !ended && motion.pause_for(input);) {
        const std::size_t count = input.read_some(bytes);
        ended = count == 0;
        std::u32string more;
        ended ? decoder.finish(more) : decoder.feed({bytes.data(), count}, more);
        for (const char32_t character : more) {
            transcript.take(box.typeface().keep_icon(character));
        }
        is_stale = is_stale || !more.empty();
        // A program that has cleared the screen is about to fill it, and a blank would flicker.
        if (is_stale && (ended || !transcript.empty() || !input.ready(refill_time))) {
            is_stale = false;
            cut_off = !stage_end(box, transcript.contents(), rows) || cut_off;
            display.commit();
        }
        if (ended) {
            motion.finish();
        }
    }
    return {.cut_off = cut_off, .missing = box.typeface().missing()};
}

template TextLosses follow_text(Display&, Input&, const std::string&, const TextSettings&);

}  // namespace st7920
