// SPDX-License-Identifier: MIT
#include "draw/text/text_box.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/check_index.hpp"
#include "draw/area.hpp"

namespace st7920 {
namespace {

std::optional<Rom> usable_rom(const Info& info, const TextRequest& request) {
    return info.rotation == 0 && !request.as_graphics ? std::optional(info.rom) : std::nullopt;
}

}  // namespace

TextBox::TextBox(Display& display, TextRequest request)
    : display_(display),
      request_(std::move(request)),
      typeface_(settings_.font, usable_rom(display.info(), request_), request_.glyphs) {
    if (settings_.inverted_row && !is_empty(area())) {
        const int rows_above = request_.as_graphics || is_boxed() ? 0 : settings_.row;
        check_index("row", *settings_.inverted_row, std::max(rows_above + visible_lines(), 1));
    }
}

void TextBox::warn(const Warning& warning) const {
    if (settings_.warn) {
        settings_.warn(warning);
    }
}

ShapedText TextBox::shape(std::u32string_view text) {
    if (const char* script = has_met_unshaped_ ? nullptr : find_unshaped_script(text)) {
        has_met_unshaped_ = true;
        warn({Warning::Kind::unshaped,
              fmt::format("{} needs shaping, so its letters are not joined as they should be",
                          script)});
    }
    return ShapedText(typeface_.keep_icons(text));
}

LineBreaker TextBox::break_lines(const ShapedText& text) {
    const int right = area().x + area().width;
    const Align align = settings_.align.value_or(Align::left);
    return {text, typeface_, area().x, right, request_.overflow, align};
}

void TextBox::align_vertically(std::span<const Line> lines) {
    if (settings_.valign == VAlign::top) {
        return make_room_for_ink(lines);
    }
    const int height = typeface_.line_height();
    const int spare =
        static_cast<int>(std::max<std::int64_t>(area().height - std::ssize(lines) * height, 0));
    int margin = spare;
    if (settings_.valign == VAlign::middle) {
        // A font has more room above its capitals than below, and the eye goes by those.
        Bitmap capital(height, height);
        Typeface(settings_.font, std::nullopt, {}).draw(capital, 0, 0, U"H");
        const Rect ink = capital.inked_area();
        const int excess = ink.height > 0 ? 2 * ink.y + ink.height - height : 0;
        margin = std::clamp((spare - excess) / 2, 0, spare);
    }
    if (is_boxed()) {
        top_margin_ = margin;
    } else {
        request_.area = {area().x, area().y + margin, area().width, area().height - margin};
        request_.seen = intersection(seen(), area());
    }
    make_room_for_ink(lines);
}

/// Still text keeps its baseline, and its accents go above its place. At the edge of the panel or
/// of a box, it moves in instead, as far as there is room. So does text that moves, which would
/// leave a trail outside its place.
void TextBox::make_room_for_ink(std::span<const Line> lines) {
    const int height = typeface_.line_height();
    const Rect ink = ink_of_lines(lines, height);
    if (is_empty(ink) || is_empty(seen())) {
        return;
    }
    const int overhang = ink.y + ink.height - static_cast<int>(lines.size()) * height;
    overhang_ = std::max(overhang_, overhang);
    const int headroom = is_boxed() || request_.moves ? 0 : std::max(area().y, 0);
    const int above = -(headroom + top_margin_ + ink.y);
    const int below = top_margin_ + ink.y + ink.height - area().height;
    if (above > 0 && keeps_its_top()) {
        top_margin_ += std::clamp(-below, 0, above);
    } else if (settings_.valign != VAlign::top) {
        top_margin_ -= std::max(std::min({below, overhang, -above}), 0);
    }
    rise_ = std::clamp(-(top_margin_ + std::min(ink.y, 0)), 0, headroom);
    top_margin_ += rise_;
    for (Rect* each : {&request_.area, &request_.seen}) {
        *each = {each->x, each->y - rise_, each->width, each->height + rise_};
    }
}

bool TextBox::stage(std::vector<Line> lines) {
    Surface surface(display_, settings_.whole_map);
    bool cut_off = false;
    if (is_empty(seen())) {
        return true;
    }
    if (request_.as_graphics) {
        const Bitmap sheet = draw_sheet(lines, cut_off);
        if (settings_.ink) {
            surface.paint(sheet, seen().x, seen().y, *settings_.ink);
        } else if (is_boxed()) {
            surface.replace(sheet, seen().x, seen().y);
        } else {
            paste_lines(surface, lines, sheet);
        }
    } else {
        // Only a box can be too low for even one.
        for (; std::ssize(lines) > whole_lines(); lines.pop_back()) {
            cut_off = cut_off || !lines.back().characters.empty();
        }
        is_boxed() ? put_in_boxed_rows(surface, lines) : put_in_rows(surface, lines);
    }
    surface.stage();
    return !cut_off;
}

/// From the left edge of what is seen.
int TextBox::width_taken_by(const Line& line) const {
    const bool has_bars = request_.as_graphics && (settings_.invert || settings_.inverted_row);
    return settings_.align || has_bars ? seen().width : std::max(line.end - seen().x, 0);
}

/// From the top left corner of what is seen.
Rect TextBox::line_area(int index) const {
    const int height = typeface_.line_height();
    return {0, area().y - seen().y + top_margin_ + index * height, seen().width, height};
}

void TextBox::invert(Bitmap& sheet) const {
    if (settings_.invert) {
        sheet.invert(sheet.bounds());
    }
    if (settings_.inverted_row) {
        sheet.invert(line_area(*settings_.inverted_row));
    }
}

void TextBox::put_in_rows(Surface& surface, std::span<const Line> lines) {
    for (int row = settings_.row; const Line& line : lines) {
        surface.set_inverted(row, false);
        surface.erase({seen().x, row * cell_height, width_taken_by(line), cell_height});
        put_in_cells(surface, line, row);
        surface.set_inverted(row++, settings_.invert);
    }
    if (settings_.inverted_row) {
        surface.set_inverted(*settings_.inverted_row, true);
    }
}

void TextBox::put_in_boxed_rows(Surface& surface, std::span<const Line> lines) {
    Bitmap ground(seen().width, seen().height);
    surface.replace(ground, seen().x, seen().y);
    for (int row = settings_.row; const Line& line : lines) {
        put_in_cells(surface, line, row++);
    }
    invert(ground);
    surface.paint(ground, seen().x, seen().y, Ink::invert);
}

void TextBox::put_in_cells(Surface& surface, const Line& line, int row) {
    for (const auto& [grapheme, x, width] : line.characters) {
        if (row >= surface.rows() || x + width > surface.bounds().width) {
            break;
        }
        const int column = x / cell_width;
        if (const auto code = typeface_.chip_code(grapheme)) {
            surface.put_code(row, column, code->first);
            if (code->second) {
                surface.put_code(row, column + 1, *code->second);
            }
        } else {
            Bitmap dots(width, cell_height);
            typeface_.draw(dots, 0, 0, grapheme);
            surface.put_drawn(row, column, dots, grapheme[0]);
        }
    }
}

Bitmap TextBox::draw_sheet(std::span<const Line> lines, bool& cut_off) {
    if (is_empty(seen())) {
        return {};
    }
    const int count =
        std::max(static_cast<int>(lines.size()), settings_.inverted_row.value_or(-1) + 1);
    Bitmap sheet(seen().width, is_boxed()
                                   ? seen().height
                                   : std::clamp(line_area(count).y + overhang_, 0, seen().height));
    for (int index = 0; const Line& line : lines) {
        const Rect place = line_area(index++);
        const Rect inked = {0, place.y + line.ink.y, place.width, line.ink.height};
        if (is_empty(intersection(around(place, inked), sheet.bounds()))) {
            continue;
        }
        Bitmap dots(inked.width, inked.height);
        for (const auto& [grapheme, x, width] : line.characters) {
            if (x + width + typeface_.reach() > seen().x &&
                x - typeface_.reach() < seen().x + seen().width) {
                typeface_.draw(dots, x - seen().x, -line.ink.y, grapheme);
            }
        }
        const Rect ink = moved_by(dots.inked_area(), 0, seen().y + inked.y - area().y);
        cut_off = cut_off || (!is_empty(ink) && ((ink.y < 0 && keeps_its_top()) ||
                                                 ink.y + ink.height > area().height));
        overlay(sheet, dots, 0, inked.y);
    }
    invert(sheet);
    return sheet;
}

/// A font has room above and below its letters. Where only that room reaches into a row of the
/// panel, the row keeps what it holds.
void TextBox::paste_lines(Surface& surface, std::span<const Line> lines,
                          const Bitmap& sheet) const {
    const auto [left, start, width, height] = seen();
    const int end = start + sheet.height();
    const Rect ink = sheet.inked_area();
    const int next_row = (start + cell_height - 1) / cell_height * cell_height;
    const int last_row = end / cell_height * cell_height;
    const int top = ink.height > 0 && start + ink.y >= next_row ? next_row : start;
    const int bottom = ink.height > 0 && start + ink.y + ink.height <= last_row ? last_row : end;

    surface.erase_loose_dots({left, start, width_taken_by(lines.front()), top - start}, start - 1);
    surface.erase_loose_dots({left, bottom, width_taken_by(lines.back()), end - bottom}, end);
    // Blank lines lead down to an inverted one that is below the text.
    const Line blank;
    const int count = std::max<int>(std::ssize(lines), settings_.inverted_row.value_or(-1) + 1);
    for (int index = std::max(-line_area(0).y, 0) / typeface_.line_height(); index < count;
         ++index) {
        const Line& line = index < std::ssize(lines) ? lines[index] : blank;
        Rect rows = line_area(index);
        // A line that moved in has the rows that it left, and one that moves has all below it.
        rows = index == 0 ? around(rows, {0, rise_, 1, rows.y - rise_}) : rows;
        rows.height += index == count - 1 && request_.moves ? overhang_ : 0;
        const Rect part = intersection(rows, {0, top - start, width_taken_by(line), bottom - top});
        surface.paste(sheet.cropped(part), left, start + part.y);
    }
    // What reaches outside its line erases nothing, since that may be another text's place.
    if (std::ranges::any_of(lines, [this](const Line& line) {
            return line.ink.y < 0 || line.ink.y + line.ink.height > typeface_.line_height();
        })) {
        surface.paint(sheet, left, start, Ink::set);
    }
}

}  // namespace st7920
