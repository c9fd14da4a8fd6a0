// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <optional>

#include <st7920/bitmap.hpp>
#include <st7920/font.hpp>
#include <st7920/panel.hpp>

#include "draw/text/rom.hpp"
#include "draw/text/unicode.hpp"

namespace st7920 {

/// Where the shape of each character comes from: a glyph, the ROM, the chosen font or a built-in
/// one.
class Typeface {
public:
    struct Glyph {
        int slot;
        Bitmap dots;
    };

    /// Without a font, characters fill one cell or two. Without a ROM, all of them are drawn.
    Typeface(const Font* font, std::optional<Rom> rom, std::map<char32_t, Glyph> glyphs);

    [[nodiscard]] bool in_cells() const { return font_ == nullptr; }
    [[nodiscard]] int line_height() const { return in_cells() ? cell_height : font_->height(); }
    /// The furthest that any ink() so far has reached to the side of its character.
    [[nodiscard]] int reach() const { return reach_; }

    /// In dots.
    int width(Grapheme grapheme);
    /// Where its dots are, from the pen and the top of the line. In cells, that is all of them.
    Rect ink(Grapheme grapheme);
    /// Set if the chip can show the character by itself.
    std::optional<ChipCode> chip_code(Grapheme grapheme);
    /// `y` is the top of the line, and 0 in cells.
    void draw(Bitmap& dots, int x, int y, Grapheme grapheme);

    /// An icon font may have pictures where Unicode has controls. This gives such a character a
    /// number that all the handling of text leaves alone, and that only this typeface knows.
    char32_t keep_icon(char32_t character);
    std::u32string keep_icons(std::u32string_view text);

    /// The first character that was drawn as a stand-in.
    [[nodiscard]] std::optional<char32_t> missing() const { return missing_; }

private:
    struct Source {
        const Font& font;
        char32_t character;
        std::optional<char32_t> stands_in_for = {};
    };

    [[nodiscard]] const Glyph* find_glyph(Grapheme grapheme) const;
    /// Calls visit(source, pen) for each shape of the grapheme, and returns its width.
    template <typename Visit>
    int spell(Grapheme grapheme, Visit visit);
    Source find_source(char32_t character);
    bool has_icons();
    /// Whether the chosen font does.
    bool shows(char32_t character);
    const Font& spare();
    [[nodiscard]] int top_for(const Font& font) const;

    const Font* font_;
    std::optional<RomIndex> rom_;
    std::map<char32_t, Glyph> glyphs_;
    std::map<char32_t, bool> shown_;
    /// For what the chosen font lacks. Opened for the first character that needs it.
    std::optional<Font> spare_;
    std::optional<bool> has_icons_;
    /// In cells, a mark may hang over the one before.
    int reach_ = glyph_size;
    std::optional<char32_t> missing_;
};

}  // namespace st7920
