// SPDX-License-Identifier: MIT
#include "draw/text/typeface.hpp"

#include <algorithm>
#include <utility>

#include "draw/area.hpp"
#include "draw/text/fonts/built_in.hpp"

namespace st7920 {

namespace {

/// Where keep_icon() moves the first 256 codes to: the end of Unicode's last private plane.
constexpr char32_t kept_icons = 0x10FE00;

/// Most marks hang to the left of the pen, which has passed their letter. Those of Hebrew and
/// Arabic hang to the right, and those of a terminal's font have a cell of their own.
bool reaches_back(const Font& font, char32_t mark) {
    const Rect ink = font.ink(mark);
    return font.advance(mark) == 0 && ink.x + ink.width / 2 < 0;
}

bool has_dots(const Font& font, char32_t character) {
    return font.has(character) && !is_empty(font.ink(character));
}

}  // namespace

Typeface::Typeface(const Font* font, std::optional<Rom> rom, std::map<char32_t, Glyph> glyphs)
    : font_(font), glyphs_(std::move(glyphs)) {
    if (rom && in_cells()) {
        rom_.emplace(*rom);
    }
}

template <typename Visit>
int Typeface::spell(Grapheme grapheme, Visit visit) {
    const bool has_letter = !is_combining_mark(grapheme[0]);
    std::u32string letters = {has_letter ? grapheme[0] : U' '};
    const auto is_lacking = [this](char32_t each) {
        return find_source(each).stands_in_for.has_value();
    };
    if (!in_cells() && is_lacking(letters[0])) {
        const std::u32string plain = plain_equivalent(letters[0]);
        letters = std::ranges::any_of(plain, is_lacking) ? letters : plain;
    }
    int width = 0;
    for (const char32_t letter : letters) {
        const Source source = find_source(letter);
        if (has_letter) {
            visit(source, width);
        }
        width += source.font.advance(source.character);
    }
    // Every character takes room, so that a line holds a bounded number of them.
    width = !in_cells() ? std::max(width, 1) : width > cell_width ? 2 * cell_width : cell_width;
    for (const char32_t mark : grapheme.substr(has_letter ? 1 : 0)) {
        const Source source = find_source(mark);
        if (source.stands_in_for) {
            visit(Source{source.font, U' ', mark}, 0);
        } else {
            visit(source, reaches_back(source.font, mark) ? width : 0);
        }
    }
    return width;
}

int Typeface::width(Grapheme grapheme) {
    if (find_glyph(grapheme) != nullptr) {
        return glyph_size;
    }
    if (const auto code = chip_code(grapheme)) {
        return code->second ? 2 * cell_width : cell_width;
    }
    return spell(grapheme.substr(0, 1), [](const Source&, int) {});
}

Rect Typeface::ink(Grapheme grapheme) {
    if (in_cells()) {
        return {0, 0, width(grapheme), cell_height};
    }
    if (const Glyph* glyph = find_glyph(grapheme)) {
        return moved_by(glyph->dots.inked_area(), 0, (line_height() - glyph_size) / 2);
    }
    Rect ink;
    const int width = spell(grapheme, [&](const Source& source, int pen) {
        ink = around(ink, moved_by(source.font.ink(source.character), pen, top_for(source.font)));
    });
    reach_ = std::max({reach_, -ink.x, ink.x + ink.width - width});
    return ink;
}

std::optional<ChipCode> Typeface::chip_code(Grapheme grapheme) {
    if (!rom_ || grapheme.size() != 1) {
        return std::nullopt;
    }
    if (const Glyph* glyph = find_glyph(grapheme)) {
        return ChipCode{0, static_cast<std::uint8_t>(2 * glyph->slot)};
    }
    return rom_->find(grapheme[0]);
}

void Typeface::draw(Bitmap& dots, int x, int y, Grapheme grapheme) {
    if (const Glyph* glyph = find_glyph(grapheme)) {
        return overlay(dots, glyph->dots, x, y + (line_height() - glyph_size) / 2);
    }
    spell(grapheme, [&](const Source& source, int pen) {
        missing_ = missing_ ? missing_ : source.stands_in_for;
        if (in_cells() && !is_combining_mark(source.stands_in_for.value_or(source.character))) {
            draw_like_the_rom(dots, x + pen, source.character);
        } else {
            source.font.draw(dots, x + pen, y + top_for(source.font), source.character);
        }
    });
}

char32_t Typeface::keep_icon(char32_t character) {
    const bool is_special = character <= 0xFF && !is_blank({&character, 1}) && character != U'\r' &&
                            (is_control(character) || is_invisible(character));
    return is_special && !in_cells() && has_dots(*font_, character) && has_icons()
               ? kept_icons + character
               : character;
}

std::u32string Typeface::keep_icons(std::u32string_view text) {
    std::u32string kept(text);
    std::ranges::transform(kept, kept.begin(), [this](char32_t each) { return keep_icon(each); });
    return kept;
}

/// A font for text has a question mark. Its soft hyphen is a dash, and it has no picture for a
/// control past ASCII unless, as Unifont does, it has one for every invisible character.
bool Typeface::has_icons() {
    if (!has_icons_) {
        bool has_controls = has_dots(*font_, 0xAD) && 2 * font_->ink(0xAD).height > line_height();
        for (char32_t control = 0x80; control < 0xA0; ++control) {
            has_controls = has_controls || has_dots(*font_, control);
        }
        has_icons_ = !shows(U'?') || (has_controls && !has_dots(*font_, U'\u200B'));
    }
    return *has_icons_;
}

const Typeface::Glyph* Typeface::find_glyph(Grapheme grapheme) const {
    const auto found = glyphs_.find(grapheme[0]);
    return grapheme.size() == 1 && found != glyphs_.end() ? &found->second : nullptr;
}

Typeface::Source Typeface::find_source(char32_t character) {
    if (font_ != nullptr && shows(character)) {
        return {*font_, character};
    }
    if (font_ != nullptr && character - kept_icons <= 0xFF && font_->has(character - kept_icons)) {
        return {*font_, character - kept_icons};
    }
    if (is_space(character) && character != U' ' && !is_full_width(character)) {
        return find_source(U' ');
    }
    // Below Unifont's size, a font for text has its own stand-in. One for icons has none.
    const Font& font = line_height() >= cell_height || !shows(U'?') ? spare() : *font_;
    if (&font != font_ && font.has(character)) {
        return {font, character};
    }
    return {font, font.has(replacement_character) ? replacement_character : U'?', character};
}

/// An icon font that is used by names has blank letters and digits, to spell those with.
bool Typeface::shows(char32_t character) {
    const auto [known, is_new] = shown_.try_emplace(character, false);
    if (is_new && font_->has(character)) {
        known->second = !must_leave_a_mark(character) || has_dots(*font_, character);
    }
    return known->second;
}

const Font& Typeface::spare() {
    const int height = line_height();
    if (height / cell_height == 1) {
        return plain_unifont();
    }
    if (!spare_) {
        spare_ =
            Font::for_size(std::clamp(height < cell_height ? height : height - height % cell_height,
                                      Font::min_size, Font::max_size));
    }
    return *spare_;
}

/// Puts the spare font on the chosen font's baseline, as far as it stays within the line.
int Typeface::top_for(const Font& font) const {
    if (in_cells()) {
        return 0;
    }
    return std::max(std::min(font_->ascent() - font.ascent(), line_height() - font.height()), 0);
}

}  // namespace st7920
