// SPDX-License-Identifier: MIT
#include "draw/text/fitting.hpp"

#include <algorithm>
#include <list>
#include <vector>

#include "draw/text/line_breaker.hpp"

namespace st7920 {
namespace {

constexpr std::size_t most_open_fonts = 24;
// A word is better split than shown in letters lower than this.
constexpr int least_height_for_whole_words = 7;

// exit() destroys a thread's variables before it calls the program's own last functions.
thread_local bool has_thread_ended = false;

struct RecentFonts {
    using Entry = std::pair<FontChoice, SharedFont>;

    ~RecentFonts() { has_thread_ended = true; }

    std::list<Entry> fonts;  // the latest first
};

bool fits_in(const Font& font, const Fitting& fitting, const ShapedText& text, bool whole_words) {
    Typeface typeface(&font, std::nullopt, fitting.glyphs);
    LineBreaker breaker(text, typeface, 0, fitting.room.width,
                        fitting.wraps ? Overflow::break_between_words : Overflow::cut, Align::left);
    const int most = fitting.room.height / font.height();
    std::vector<Line> lines;
    while (std::ssize(lines) < most && !breaker.rest().empty()) {
        lines.push_back(breaker.next());
    }
    return most > 0 && is_blank(breaker.rest()) && !breaker.cut_off() &&
           ink_of_lines(lines, font.height()).height <= fitting.room.height &&
           !(whole_words && breaker.split_a_word());
}

bool has_size(const std::string& name, int size) {
    try {
        return open_font({name, size}) != nullptr;
    } catch (const UsageError&) {
        return false;
    }
}

// From the largest down.
std::vector<FontChoice> sharp_sizes(const std::optional<std::string>& name, int height) {
    // No bitmap font has two sizes that are so small.
    const bool is_outline = name && has_size(*name, 5) && has_size(*name, 4);
    const int step = is_outline ? 1 : open_font({name, 0})->height();
    std::vector<FontChoice> choices;
    // An outline font's lines may be a little lower than its size.
    const int largest = std::min(is_outline ? 2 * height : height, Font::max_size);
    for (int size = largest / step * step; size > std::max(step, Font::min_size); size -= step) {
        choices.push_back({name, size});
    }
    choices.push_back({name, is_outline ? Font::min_size : 0});
    for (const int size : {14, 13, 12, 10, 9, 8, 7, 6}) {
        choices.insert(choices.end(), name ? 0 : 1, {name, size});
    }
    return choices;
}

}  // namespace

SharedFont open_font(const FontChoice& choice) {
    const auto open = [&choice] {
        const auto& [name, size] = choice;
        return std::make_shared<Font>(name ? Font::named(*name, size) : Font::for_size(size));
    };
    if (has_thread_ended) {
        return open();
    }
    thread_local RecentFonts recent;
    auto& fonts = recent.fonts;
    if (const auto found = std::ranges::find(fonts, choice, &RecentFonts::Entry::first);
        found != fonts.end()) {
        fonts.splice(fonts.begin(), fonts, found);
    } else {
        fonts.emplace_front(choice, open());
        fonts.resize(std::min(fonts.size(), most_open_fonts));
    }
    return fonts.front().second;
}

bool has_all_of(const Font& font, std::u32string_view text) {
    return std::ranges::all_of(text, [&](char32_t character) {
        return !must_leave_a_mark(character) || font.has(character);
    });
}

SharedFont first_that_fits(const Fitting& fitting, std::span<const FontChoice> choices) {
    const ShapedText text(fitting.text);
    for (const bool whole_words : {true, false}) {
        for (const FontChoice& choice : choices) {
            SharedFont font = choice.size <= fitting.room.height ? open_font(choice) : nullptr;
            if (font && (!whole_words || font->height() >= least_height_for_whole_words) &&
                fits_in(*font, fitting, text, whole_words) &&
                (font->height() >= cell_height || has_all_of(*font, text.characters()))) {
                return font;
            }
        }
    }
    return nullptr;
}

SharedFont largest_that_fits(const Fitting& fitting, const std::optional<std::string>& name) {
    const std::vector<FontChoice> choices = sharp_sizes(name, std::min(fitting.room.height, 1024));
    const SharedFont any_size = name ? open_font({name, 0}) : nullptr;
    const ShapedText text(Typeface(any_size.get(), std::nullopt, {}).keep_icons(fitting.text));
    if (!name) {
        const auto is_legible = [&](const FontChoice& choice) {
            return choice.size == 0 || has_all_of(*open_font(choice), text.characters());
        };
        const SharedFont font = first_that_fits(fitting, choices);
        return font ? font : open_font(*std::find_if(choices.rbegin(), choices.rend(), is_legible));
    }
    for (const bool whole_words : {true, false}) {
        const auto found = std::ranges::partition_point(choices, [&](const FontChoice& choice) {
            return !has_size(*name, choice.size) ||
                   !fits_in(*open_font(choice), fitting, text, whole_words);
        });
        if (found != choices.end() &&
            (!whole_words || open_font(*found)->height() >= least_height_for_whole_words)) {
            return open_font(*found);
        }
    }
    return open_font(choices.back());
}

}  // namespace st7920
