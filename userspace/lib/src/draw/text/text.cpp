// SPDX-License-Identifier: MIT
#include <st7920/text.hpp>

#include <st7920/encoding.hpp>

#include "draw/text/text_box.hpp"

namespace st7920 {

TextLosses draw_text(Display& display, std::u32string_view text, const TextOptions& options,
                     const TextSettings& settings) {
    TextBox box(display, options, settings);
    const ShapedText characters = box.shape(text);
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

}  // namespace st7920
