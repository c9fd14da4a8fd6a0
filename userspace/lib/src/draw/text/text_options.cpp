// SPDX-License-Identifier: MIT
#include <st7920/text_options.hpp>

#include "draw/area.hpp"
#include "draw/text/text_request.hpp"

namespace st7920 {
namespace {

TextSettings with_options(const TextOptions& options, TextSettings settings = {}) {
    const TextSettings::Values given = settings.values();
    settings.set_row(options.row != 0 ? options.row : given.row)
        .set_column(options.column != 0 ? options.column : given.column)
        .set_wrap(options.wrap || given.wrap)
        .set_invert(options.invert || given.invert)
        .set_whole_map(options.whole_map || given.whole_map);
    if (options.font != nullptr) {
        settings.set_font(*options.font);
    }
    if (options.x != 0 || options.y != 0) {
        const Point position = given.position.value_or(Point{});
        const Rect corner = moved_by({options.x, options.y, 1, 1}, position.x, position.y);
        const bool is_known = !is_empty(tamed({options.x, options.y, 1, 1})) && !is_empty(corner);
        settings.set_position(is_known ? corner.x : unknown_dots, corner.y);
    }
    if (options.align) {
        settings.set_align(*options.align);
    }
    if (options.inverted_row) {
        settings.set_inverted_row(*options.inverted_row);
    }
    for (const auto& [character, slot] : options.glyphs) {
        settings.set_glyph(character, slot);
    }
    return settings;
}

}  // namespace

TextLosses draw_text(Display& display, std::u32string_view text, const TextOptions& options) {
    return draw_text(display, text, with_options(options));
}

TextLosses draw_text(Display& display, std::string_view utf8, const TextOptions& options) {
    return draw_text(display, utf8, with_options(options));
}

TextLosses draw_text(Display& display, std::u32string_view text, const TextOptions& options,
                     const TextSettings& settings) {
    return draw_text(display, text, with_options(options, settings));
}

TextLosses draw_text(Display& display, std::string_view utf8, const TextOptions& options,
                     const TextSettings& settings) {
    return draw_text(display, utf8, with_options(options, settings));
}

TextLosses scroll_text(Display& display, std::u32string_view text, const Marquee& marquee,
                       const TextOptions& options) {
    return scroll_text(display, text, marquee, with_options(options));
}

TextLosses scroll_text(Display& display, std::u32string_view text, const Marquee& marquee,
                       const TextOptions& options, const TextSettings& settings) {
    return scroll_text(display, text, marquee, with_options(options, settings));
}

TextLosses follow_text(Display& display, Input& input, const std::string& encoding,
                       const TextOptions& options) {
    return follow_text(display, input, encoding, with_options(options));
}

TextLosses follow_text(Display& display, Input& input, const std::string& encoding,
                       const TextOptions& options, const TextSettings& settings) {
    return follow_text(display, input, encoding, with_options(options, settings));
}

}  // namespace st7920
