// SPDX-License-Identifier: MIT
#include "draw/text/text_box.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/check_index.hpp"

namespace st7920 {
namespace {

Rect text_area(const Info& info, const TextOptions& options, const std::optional<Size>& box) {
    if (options.font == nullptr && (options.x != 0 || options.y != 0)) {
        throw_usage_error("text in cells cannot start at any dot",
                          "give a row and column, or a font");
    }
    const Size size = options.whole_map ? info.map : info.view;
    check_index("row", options.row, size.height / cell_height);
    check_index("column", options.column, size.width / cell_width);
    check_index("x of", options.x, size.width - options.column * cell_width);
    check_index("y of", options.y, size.height - options.row * cell_height);
    const int left = options.column * cell_width + options.x;
    const int top = options.row * cell_height + options.y;
    const Size room = box.value_or(Size{size.width - left, size.height - top});
    check_box({left, top, room.width, room.height}, size);
    return {left, top, room.width, room.height};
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

TextSettings::TextSettings() : values_(std::make_unique<Values>()) {}
TextSettings::TextSettings(TextSettings&&) noexcept = default;
TextSettings& TextSettings::operator=(TextSettings&&) noexcept = default;
TextSettings::~TextSettings() = default;

TextSettings& TextSettings::set_box(Size size) {
    values_->box = size;
    return *this;
}

TextSettings& TextSettings::on_warning(WarningHandler handler) {
    values_->warn = std::move(handler);
    return *this;
}

TextBox::TextBox(Display& display, const TextOptions& options, const TextSettings& settings)
    : display_(display),
      options_(options),
      warn_(settings.values().warn),
      boxed_(settings.values().box.has_value()),
      area_(text_area(display.info(), options, settings.values().box)),
      typeface_(options.font, usable_rom(display.info()), fetch_glyphs(display, options.glyphs)) {
    if (options.inverted_row) {
        const int rows_above = typeface_.in_cells() && !boxed_ ? options.row : 0;
        check_index("row", *options.inverted_row, std::max(rows_above + visible_lines(), 1));
    }
}

void TextBox::warn(const Warning& warning) const {
    if (warn_) {
        warn_(warning);
    }
}

ShapedText TextBox::shape(std::u32string_view text) {
    if (const char* script = has_met_unshaped_ ? nullptr : find_unshaped_script(text)) {
        has_met_unshaped_ = true;
        warn({Warning::Kind::unshaped,
              fmt::format("{} needs shaping, so its letters are not joined as they should be",
                          script)});
    }
    return ShapedText(text);
}

LineBreaker TextBox::break_lines(const ShapedText& text, Overflow overflow) {
    const int right = area_.x + area_.width;
    return {text, typeface_, area_.x, right, overflow, options_.align.value_or(Align::left)};
}

bool TextBox::stage(std::vector<Line> lines) {
    Surface surface(display_, options_.whole_map);
    bool cut_off = false;
    if (typeface_.in_cells()) {
        // Only a box can be too low for even one.
        for (; std::ssize(lines) > whole_lines(); lines.pop_back()) {
            cut_off = cut_off || !lines.back().characters.empty();
        }
        boxed_ ? put_in_boxed_rows(surface, lines) : put_in_rows(surface, lines);
    } else {
        lines.resize(std::max<std::size_t>(lines.size(), options_.inverted_row.value_or(-1) + 1));
        const Bitmap sheet = draw_in_font(lines, cut_off);
        boxed_ ? surface.replace(sheet, area_.x, area_.y) : paste_lines(surface, lines, sheet);
    }
    surface.stage();
    return !cut_off;
}

int TextBox::width_taken_by(const Line& line) const {
    const bool has_bars = !typeface_.in_cells() && (options_.invert || options_.inverted_row);
    return options_.align || has_bars ? area_.width : line.end - area_.x;
}

/// From the top left corner of the text's area.
Rect TextBox::line_area(int index) const {
    return {0, index * typeface_.line_height(), area_.width, typeface_.line_height()};
}

void TextBox::invert(Bitmap& sheet) const {
    if (options_.invert) {
        sheet.invert(sheet.bounds());
    }
    if (options_.inverted_row) {
        sheet.invert(line_area(*options_.inverted_row));
    }
}

void TextBox::put_in_rows(Surface& surface, std::span<const Line> lines) {
    for (int row = options_.row; const Line& line : lines) {
        surface.set_inverted(row, false);
        surface.erase({area_.x, row * cell_height, width_taken_by(line), cell_height});
        put_in_cells(surface, line, row);
        surface.set_inverted(row++, options_.invert);
    }
    if (options_.inverted_row) {
        surface.set_inverted(*options_.inverted_row, true);
    }
}

void TextBox::put_in_boxed_rows(Surface& surface, std::span<const Line> lines) {
    Bitmap ground(area_.width, area_.height);
    surface.replace(ground, area_.x, area_.y);
    for (int row = options_.row; const Line& line : lines) {
        put_in_cells(surface, line, row++);
    }
    invert(ground);
    surface.paint(ground, area_.x, area_.y, Ink::invert);
}

void TextBox::put_in_cells(Surface& surface, const Line& line, int row) {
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
}

Bitmap TextBox::draw_in_font(std::span<const Line> lines, bool& cut_off) {
    Bitmap sheet(area_.width, static_cast<int>(lines.size()) * typeface_.line_height());
    for (int index = 0; const Line& line : lines) {
        Bitmap dots(area_.width, typeface_.line_height());
        for (const Line::Character& character : line.characters) {
            typeface_.draw(dots, character.x - area_.x, character.grapheme);
        }
        sheet.paste(dots, 0, line_area(index++).y);
    }
    const Rect ink = sheet.inked_area();
    cut_off = cut_off || ink.y + ink.height > area_.height;
    if (boxed_) {
        sheet = sheet.cropped({0, 0, area_.width, area_.height});
    }
    invert(sheet);
    return sheet;
}

/// A font has room above and below its letters. Where only that room reaches into a row of the
/// panel, the row keeps what it holds.
void TextBox::paste_lines(Surface& surface, std::span<const Line> lines,
                          const Bitmap& sheet) const {
    const int end = area_.y + sheet.height();
    const Rect ink = sheet.inked_area();
    const int next_row = (area_.y + cell_height - 1) / cell_height * cell_height;
    const int last_row = end / cell_height * cell_height;
    const int top = ink.height > 0 && area_.y + ink.y >= next_row ? next_row : area_.y;
    const int bottom = ink.height > 0 && area_.y + ink.y + ink.height <= last_row ? last_row : end;

    surface.erase_loose_dots({area_.x, area_.y, width_taken_by(lines.front()), top - area_.y},
                             area_.y - 1);
    surface.erase_loose_dots({area_.x, bottom, width_taken_by(lines.back()), end - bottom}, end);
    for (int index = 0; const Line& line : lines) {
        const Rect place = line_area(index++);
        const int from = std::max(place.y, top - area_.y);
        const int to = std::min(place.y + place.height, bottom - area_.y);
        surface.paste(sheet.cropped({0, from, width_taken_by(line), std::max(to - from, 0)}),
                      area_.x, area_.y + from);
    }
}

}  // namespace st7920
