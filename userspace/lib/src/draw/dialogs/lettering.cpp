// SPDX-License-Identifier: MIT
#include "draw/dialogs/lettering.hpp"

#include <algorithm>

#include <st7920/encoding.hpp>

#include "draw/text/belt.hpp"
#include "draw/text/fonts/names.hpp"

namespace st7920 {
namespace {

constexpr std::size_t longest_label = 1000;
constexpr std::size_t most_pages = 32;
constexpr int most_lines = 4;
constexpr int ellipsis_width = 6;

// X11's other small fonts have a cross for a full stop. The package may be missing.
std::vector<FontChoice> small_dialog_fonts() {
    return find_bitmap_font("6x12") ? std::vector<FontChoice>{{"6x12"}, {"6x9"}, {"5x7"}}
                                    : std::vector<FontChoice>{};
}

Align align_of(const ShapedText& text, bool centred) {
    return centred ? Align::center : text.starts_at_right() ? Align::right : Align::left;
}

WarningHandler once_a_kind(WarningHandler handler) {
    const auto told = std::make_shared<std::set<Warning::Kind>>();
    return in_parts([handler = std::move(handler), told](const Notice& notice) {
        if (told->insert(notice.kind).second) {
            tell(handler, notice);
        }
    });
}

}  // namespace

Lettering::Lettering(Display& display, WarningHandler warn)
    : display_(display), warn_(once_a_kind(std::move(warn))) {}

std::u32string Lettering::text_of(std::string_view utf8) const {
    if (utf8.size() > max_text_bytes) {
        throw_usage_error("the text is longer than 1 MiB");
    }
    std::u32string text = normalize_keeping_marks(decode_leniently(utf8, "UTF-8", warn_));
    return text.erase(text.find_last_not_of(U" \n") + 1);
}

std::u32string Lettering::label_of(std::string_view utf8) const {
    std::u32string label = text_of(utf8).substr(0, longest_label);
    std::ranges::replace(label, U'\n', U' ');
    return label;
}

SharedFont Lettering::list_font(std::u32string_view text) const {
    if (const std::vector<FontChoice> small = small_dialog_fonts(); !small.empty()) {
        SharedFont font = open_font(view().width > 32 ? small.front() : small.back());
        if (has_all_of(*font, ShapedText(text).characters())) {
            return font;
        }
    }
    return open_font({});
}

SharedFont Lettering::largest_font(std::u32string_view text, Size room, int most) const {
    std::vector<FontChoice> choices;
    for (int size = most / cell_height * cell_height; size > 0; size -= cell_height) {
        choices.push_back({{}, size});
    }
    std::ranges::copy(small_dialog_fonts(), std::back_inserter(choices));
    const SharedFont font = first_that_fits({text, room, true}, choices);
    return font ? font : list_font(text);
}

TextSettings Lettering::settings_for(const Font& font, Size room) const {
    return TextSettings().set_font(font).set_box(room).on_warning(warn_);
}

std::vector<Bitmap> Lettering::pages(std::u32string_view text, const Font& font, Size room) {
    TextSettings settings = settings_for(font, room);
    settings.set_wrap(true).set_align(Align::center).set_valign(VAlign::middle);
    TextBox box(display_, complete_text(display_, settings, TextMotion::still, text));
    const ShapedText shaped = box.shape(text);
    LineBreaker breaker = box.break_lines(shaped);
    std::vector<Bitmap> sheets;
    bool cut_off = false;
    do {
        std::vector<Line> lines;
        do {
            lines.push_back(breaker.next());
        } while (!is_blank(breaker.rest()) && std::ssize(lines) < box.whole_lines());
        box.align_vertically(lines);
        sheets.push_back(box.draw_sheet(lines, cut_off));
    } while (!is_blank(breaker.rest()) && sheets.size() < most_pages);
    warn_of({cut_off || breaker.cut_off() || !is_blank(breaker.rest()), box.typeface().missing()});
    return sheets;
}

Bitmap Lettering::few_lines(std::u32string_view text, const Font& font, int width, bool centred) {
    if (view().height > view().width) {
        TextSettings settings = settings_for(font, {width, most_lines * font.height()});
        const ShapedText shaped(text);
        settings.set_wrap(true).set_align(align_of(shaped, centred));
        TextBox box(display_, complete_text(display_, settings, TextMotion::still, text));
        LineBreaker breaker = box.break_lines(shaped);
        std::vector<Line> lines;
        while (!breaker.rest().empty() && std::ssize(lines) < most_lines) {
            lines.push_back(breaker.next());
        }
        if (bool cut_off = false; lines.size() > 1 && breaker.rest().empty()) {
            const Bitmap sheet = box.draw_sheet(lines, cut_off);
            warn_of({.missing = box.typeface().missing()});
            return sheet.cropped({0, 0, width, static_cast<int>(lines.size()) * font.height()});
        }
    }
    return line(text, font, width, centred);
}

Bitmap Lettering::line(std::u32string_view text, const Font& font, int width, bool centred) {
    const bool is_cut = font.width(text) > width;
    const ShapedText whole(text);
    const bool from_right = whole.starts_at_right();
    TextSettings settings =
        settings_for(font, {width - (is_cut ? ellipsis_width : 0), font.height()});
    settings.set_align(align_of(whole, centred && !is_cut));
    TextBox box(display_, complete_text(display_, settings, TextMotion::still, text));
    const ShapedText shaped = box.shape(text);
    const Line first = box.break_lines(shaped).next();
    bool cut_off = false;
    Bitmap dots(width, font.height());
    dots.paste(box.draw_sheet({&first, 1}, cut_off), is_cut && from_right ? ellipsis_width : 0, 0);
    for (int x = 0; is_cut && x < ellipsis_width; x += 2) {
        dots.set(from_right ? x : width - 1 - x, font.ascent() - 1);
    }
    warn_of({.missing = box.typeface().missing()});
    return dots;
}

std::optional<Bitmap> Lettering::moved_line(std::u32string_view text, const Font& font, int width,
                                            int offset) {
    const TextSettings settings = settings_for(font, {width, font.height()});
    TextBox box(display_, complete_text(display_, settings, TextMotion::marquee, text));
    const Belt belt(text, box);
    if (belt.fits_its_box() || offset >= belt.length()) {
        return std::nullopt;
    }
    const Line visible = belt.visible(offset);
    bool cut_off = false;
    return box.draw_sheet({&visible, 1}, cut_off);
}

Rect Lettering::head(Bitmap& picture, std::u32string_view title) {
    const auto [width, height] = view();
    if (is_blank(title)) {
        return picture.bounds();
    }
    const SharedFont font = list_font(title);
    if (is_low()) {
        const Size room = {std::min(font->width(title), width * 2 / 5) + 2, height};
        const std::vector<Bitmap> sheets =
            pages(title, *largest_font(title, room, font->height()), room);
        warn_of({.cut_off = sheets.size() > 1});
        picture.paste(sheets.front(), 0, 0);
        picture.fill({room.width + 1, 0, 1, height}, true);
        return {room.width + 4, 0, width - room.width - 4, height};
    }
    const Bitmap dots = few_lines(title, *font, width, true);
    // Three rows of Unifont fill all that is left below one, so then the rule goes beside the
    // title.
    const bool is_tight = height - dots.height() == 3 * cell_height;
    const int top = dots.height() + (is_tight ? 0 : 3);
    const Rect ink = dots.inked_area();
    picture.fill({0, is_tight ? top / 2 : dots.height(), width, 1}, true);
    picture.paste(dots.cropped({ink.x - 3, 0, ink.width + 6, dots.height()}), ink.x - 3, 0);
    return {0, top, width, height - top};
}

void highlight(Bitmap& picture, const Rect& area) {
    picture.invert(area);
    for (const int x : {area.x, area.x + area.width - 1}) {
        for (const int y : {area.y, area.y + area.height - 1}) {
            picture.invert({x, y, 1, 1});
        }
    }
}

void draw_scroll_bar(Bitmap& picture, const Rect& area, std::size_t place, std::size_t count,
                     std::size_t shown) {
    const int x = area.x + area.width - 2;
    for (int y = 0; y < area.height; y += 2) {
        picture.set(x, area.y + y);
    }
    const int length = std::max(static_cast<int>(area.height * shown / count), 5);
    const int top = static_cast<int>((area.height - length) * place / (count - 1));
    picture.fill({x - 1, area.y + top, 3, length}, true);
}

}  // namespace st7920
