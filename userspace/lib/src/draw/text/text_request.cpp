// SPDX-License-Identifier: MIT
#include "draw/text/text_request.hpp"

#include <fmt/core.h>

#include "base/check_index.hpp"
#include "draw/area.hpp"
#include "draw/text/fonts/built_in.hpp"

namespace st7920 {
namespace {

std::map<char32_t, Typeface::Glyph> fetch_glyphs(const Display& display,
                                                 const std::map<char32_t, int>& slots) {
    std::map<char32_t, Typeface::Glyph> glyphs;
    for (const auto& [character, slot] : slots) {
        const std::u32string mark = normalize_text({&character, 1});
        if (mark.size() != 1 || is_blank(mark) || is_combining_mark(mark[0])) {
            throw_usage_error(fmt::format("U+{:04X} cannot stand for a glyph",
                                          static_cast<std::uint32_t>(character)),
                              "use a visible character");
        }
        glyphs.emplace(mark[0], Typeface::Glyph{slot, display.glyph(slot)});
    }
    return glyphs;
}

void place_text(TextRequest& request, Size panel) {
    TextSettings::Values& settings = request.settings;
    check_index("row", settings.row, panel.height / cell_height);
    check_index("column", settings.column, panel.width / cell_width);
    const Point position = settings.position.value_or(Point{});
    const Rect cell = {settings.column * cell_width, settings.row * cell_height, 1, 1};
    const Rect corner = moved_by(cell, position.x, position.y);
    if (is_empty(corner)) {
        // Its place is not known.
        settings.box = Size{};
    }
    const Size room = settings.box.value_or(Size{panel.width - corner.x, panel.height - corner.y});
    request.area = tamed({corner.x, corner.y, room.width, room.height});
    request.seen = intersection(request.area, area_of(panel));
}

void check_combination(const TextSettings::Values& given, TextMotion motion) {
    if (motion != TextMotion::still && (given.ink || given.offset)) {
        throw_usage_error("text that moves by itself takes no ink or offset",
                          "draw each frame yourself, with a growing offset");
    }
    if (given.offset && given.wrap) {
        throw_usage_error("text with an offset is one line, and cannot wrap", "choose one of them");
    }
    if (motion == TextMotion::follow && (given.fits || given.valign != VAlign::top)) {
        throw_usage_error("text that is followed fills its space from the top, in one size",
                          "give it a size, and no vertical alignment");
    }
    if (given.font != nullptr && (given.size || given.fits)) {
        throw_usage_error("an open font has its size already", "give the font by its name");
    }
}

void choose_font(TextRequest& request, std::u32string_view text) {
    const bool moves = request.moves;
    TextSettings::Values& settings = request.settings;
    if (settings.fits) {
        // Only its height holds back a line that moves.
        const Size room = {moves ? far_away : request.area.width, request.area.height};
        request.opened_font = largest_that_fits(
            {moves ? text.substr(0, text.find(U'\n')) : text, room, settings.wrap, request.glyphs},
            settings.font_name);
    } else if (settings.font_name || settings.size) {
        request.opened_font = open_font({settings.font_name, settings.size.value_or(0)});
    }
    settings.font = request.opened_font ? request.opened_font.get() : settings.font;
    if (settings.position && settings.font == nullptr) {
        settings.font = &plain_unifont();
    }
}

}  // namespace

TextRequest complete_text(const Display& display, const TextSettings& settings, TextMotion motion,
                          std::u32string_view text) {
    const TextSettings::Values& given = settings.values();
    check_combination(given, motion);
    TextRequest request = {given};
    place_text(request, given.whole_map ? display.info().map : display.info().view);
    request.glyphs = fetch_glyphs(display, given.glyphs);
    request.moves = motion != TextMotion::still || given.offset;
    choose_font(request, text);

    // The ROM's characters fill whole cells, and cannot move by less.
    request.as_graphics = request.settings.font != nullptr || given.ink || given.offset ||
                          given.valign != VAlign::top || motion == TextMotion::marquee;
    // Each frame has to erase the one before.
    if (request.moves) {
        request.settings.align = given.align.value_or(Align::left);
    }
    request.overflow = given.wrap                     ? Overflow::break_between_words
                       : motion == TextMotion::follow ? Overflow::break_anywhere
                       : given.position && !given.box ? Overflow::clip
                                                      : Overflow::cut;
    return request;
}

}  // namespace st7920
