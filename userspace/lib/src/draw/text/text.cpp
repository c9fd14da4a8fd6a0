// SPDX-License-Identifier: MIT
#include <st7920/text.hpp>

#include <fmt/core.h>

#include <st7920/encoding.hpp>

#include "draw/area.hpp"
#include "draw/text/belt.hpp"

namespace st7920 {
namespace {

// These return whether all of the text is shown.

bool stage_lines(TextBox& box, const ShapedText& text) {
    LineBreaker breaker = box.break_lines(text);
    std::vector<Line> lines;
    do {
        lines.push_back(breaker.next());
    } while (!breaker.rest().empty() && std::ssize(lines) < box.visible_lines());
    box.align_vertically(lines);
    return box.stage(lines) && !breaker.cut_off() && is_blank(breaker.rest());
}

bool stage_at_offset(TextBox& box, const Belt& belt, std::int64_t offset) {
    if (belt.fits_its_box()) {
        return stage_lines(box, belt.text());
    }
    box.align_vertically({&belt.line(), 1});
    return box.stage({belt.visible(offset)}) && !belt.cut_off();
}

}  // namespace

int Font::width(std::u32string_view text) const {
    Typeface typeface(this, std::nullopt, {});
    const ShapedText shaped(typeface.keep_icons(text));
    LineBreaker breaker(shaped, typeface, 0, far_away, Overflow::cut, Align::left);
    int widest = 0;
    while (!breaker.rest().empty()) {
        widest = std::max(widest, breaker.next().end);
    }
    return widest;
}

int Font::width(std::string_view utf8) const {
    return width(decode_text(utf8, "UTF-8"));
}

void warn_of_losses(const TextLosses& losses, const WarningHandler& handler) {
    if (losses.cut_off) {
        handler({Warning::Kind::cut_off, "the text was cut off"});
    }
    if (losses.missing) {
        const auto code = static_cast<int>(*losses.missing);
        tell(handler,
             {Warning::Kind::missing_character,
              fmt::format("the font has no U+{:04X}, which shows as a stand-in", code), "", code});
    }
}

template <typename>
TextLosses draw_text(Display& display, std::u32string_view text, const TextSettings& settings) {
    TextBox box(display, complete_text(display, settings, TextMotion::still, text));
    const std::optional<std::int64_t> offset = settings.values().offset;
    const bool is_whole =
        offset ? stage_at_offset(box, Belt(text, box), *offset) : stage_lines(box, box.shape(text));
    // A box that has no size, or lies past an edge, is left out as a shape would be.
    const bool cut_off = is_empty(box.seen()) ? !box.is_boxed() && !is_blank(text) : !is_whole;
    return {.cut_off = cut_off, .missing = box.typeface().missing()};
}

template <typename>
TextLosses draw_text(Display& display, std::string_view utf8, const TextSettings& settings) {
    return draw_text(display, decode_text(utf8, "UTF-8"), settings);
}

template TextLosses draw_text(Display&, std::u32string_view, const TextSettings&);
template TextLosses draw_text(Display&, std::string_view, const TextSettings&);

}  // namespace st7920
