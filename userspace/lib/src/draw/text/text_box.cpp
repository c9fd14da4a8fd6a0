// SPDX-License-Identifier: MIT
#include "draw/text/text_box.hpp"

#include <fmt/core.h>

#include "base/check_index.hpp"

namespace st7920 {
namespace {

Rect text_area(const Info& info, const TextOptions& options) {
    if (options.font == nullptr && (options.x != 0 || options.y != 0)) {
        throw_usage_error("text in cells cannot start at any dot",
                          "give a row and column, or a font");
    }
    if (options.font != nullptr && options.inverted_row) {
        throw_usage_error("text in a font keeps to no rows", "invert all of the text instead");
    }
    const Size size = options.whole_map ? info.map : info.view;
    check_index("row", options.row, size.height / cell_height);
    check_index("row", options.inverted_row.value_or(0), size.height / cell_height);
    check_index("column", options.column, size.width / cell_width);
    check_index("x of", options.x, size.width - options.column * cell_width);
    check_index("y of", options.y, size.height - options.row * cell_height);
    const int left = options.column * cell_width + options.x;
    const int top = options.row * cell_height + options.y;
    return {left, top, size.width - left, size.height - top};
}

std::optional<Rom> usable_rom(const Info& info) {
    return info.rotation == 0 ? std::optional(info.rom) : std::nullopt;
}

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

}  // namespace

TextBox::TextBox(Display& display, const TextOptions& options)
    : display_(display),
      options_(options),
      area_(text_area(display.info(), options)),
      typeface_(options.font, usable_rom(display.info()), fetch_glyphs(display, options.glyphs)) {}

LineBreaker TextBox::break_lines(std::u32string_view text, Overflow overflow) {
    const int right = area_.x + area_.width;
    return {text, typeface_, area_.x, right, overflow, options_.align.value_or(Align::left)};
}

bool TextBox::stage(std::span<const Line> lines) {
    Surface surface(display_, options_.whole_map);
    bool cut_off = false;
    int y = area_.y;
    for (const Line& line : lines) {
        if (typeface_.in_cells()) {
            put_in_cells(surface, line, y / cell_height);
        } else {
            const Patch drawn = draw_in_font(line, y, cut_off);
            surface.paste(drawn.dots, drawn.x, drawn.y);
        }
        y += typeface_.line_height();
    }
    if (options_.inverted_row) {
        surface.set_inverted(*options_.inverted_row, true);
    }
    surface.stage();
    return !cut_off;
}

int TextBox::width_taken_by(const Line& line) const {
    return options_.align ? area_.width : line.end - area_.x;
}

void TextBox::put_in_cells(Surface& surface, const Line& line, int row) {
    surface.set_inverted(row, false);
    surface.erase({area_.x, row * cell_height, width_taken_by(line), cell_height});
    for (const auto& [grapheme, x, width] : line.characters) {
        const int column = x / cell_width;
        if (const auto code = typeface_.chip_code(grapheme)) {
            surface.put_code(row, column, code->first);
            if (code->second) {
                surface.put_code(row, column + 1, *code->second);
            }
        } else {
            Bitmap dots(width, cell_height);
            typeface_.draw(dots, 0, grapheme);
            surface.put_drawn(row, column, dots, grapheme[0]);
        }
    }
    surface.set_inverted(row, options_.invert);
}

Patch TextBox::draw_in_font(const Line& line, int y, bool& cut_off) {
    Bitmap dots(options_.invert ? area_.width : width_taken_by(line), typeface_.line_height());
    for (const Line::Character& character : line.characters) {
        typeface_.draw(dots, character.x - area_.x, character.grapheme);
    }
    const int room = area_.y + area_.height - y;
    cut_off |= dots.cropped({0, room, dots.width(), dots.height()}).any();
    if (options_.invert) {
        dots.invert(dots.bounds());
    }
    return {dots, area_.x, y};
}

}  // namespace st7920
