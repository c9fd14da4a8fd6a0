// SPDX-License-Identifier: MIT
#include "draw/text/fonts/built_in.hpp"

#include <bit>
#include <optional>
#include <vector>

#include <unistd.h>

#include <st7920/panel.hpp>

#include "base/font_files.hpp"
#include "base/made_once.hpp"
#include "draw/text/unicode.hpp"

namespace st7920 {
namespace {

/// The first row below the baseline, and the first of a capital letter.
constexpr int rom_ascent = 12;
constexpr int rom_capital_top = 3;

const Font* cell_font() {
    const std::optional<Font>& font = made_once([] {
        const std::string path = cell_font_path();
        return ::access(path.c_str(), F_OK) == 0 ? std::optional(Font(path)) : std::nullopt;
    });
    return font ? &*font : nullptr;
}

bool is_between(char32_t character, char32_t first, char32_t last) {
    return character >= first && character <= last;
}

/// Lines and blocks must fill all 16 rows, and Hebrew's points are placed for Unifont's letters.
bool is_left_to_unifont(char32_t character) {
    return is_between(character, 0x2500, 0x259F) || is_between(character, 0x0590, 0x05FF) ||
           character == replacement_character;
}

/// Latin, Greek and Cyrillic, and the signs for money.
bool stands_in_words(char32_t character) {
    return !is_combining_mark(character) &&
           (is_between(character, 0x0100, 0x052F) || is_between(character, 0x1E00, 0x1FFF) ||
            is_between(character, 0x20A0, 0x20CF));
}

Bitmap from_cell_font(const Font& font, char32_t character) {
    Bitmap cell(cell_width, cell_height);
    const int top = rom_ascent - font.ascent();
    // With only 14 rows, IBM lifted these two off the baseline to make room for the cedilla.
    if (character == U'ç' || character == U'Ç') {
        font.draw(cell, -1, top + 1, U'¸');
        character = character == U'ç' ? U'c' : U'C';
    }
    font.draw(cell, 0, top, character);
    // It also leaves the gap between letters on their right, and the ROM on their left.
    const Rect ink = cell.inked_area();
    return cell.cropped({ink.x + ink.width < cell_width ? -1 : 0, 0, cell_width, cell_height});
}

/// Unifont's letters are thin, and end two rows lower than the ROM's.
Bitmap restyled(char32_t character) {
    const Bitmap thin = plain_unifont().render(character);
    std::vector<std::uint8_t> rows(thin.bytes().begin(), thin.bytes().end());
    int excess = plain_unifont().ascent() - rom_ascent;
    // A small letter is two rows higher than the ROM's, and a capital one.
    if (!is_small_letter(character) && rows.front() == 0) {
        rows.erase(rows.begin());
        --excess;
    }
    for (; excess > 0; --excess) {
        // The row of its body that is most like the one above is missed least.
        const auto change_at = [&](int y) {
            return std::popcount<std::uint8_t>(rows[y] ^ rows[y - 1]);
        };
        int dullest = rom_ascent + excess - 2;
        for (int y = dullest; y > 2 * rom_capital_top; --y) {
            dullest = change_at(y) < change_at(dullest) ? y : dullest;
        }
        rows.erase(rows.begin() + dullest);
    }
    rows.resize(cell_height);
    // Each stroke grows to the right, unless that would join it to the next.
    for (std::uint8_t& row : rows) {
        row |= row >> 1 & ~(row << 1);
    }
    return {cell_width, cell_height, rows};
}

}  // namespace

const Font& plain_unifont() {
    return made_once([] { return Font::unifont(); });
}

void draw_like_the_rom(Bitmap& line, int x, char32_t character) {
    const Font* const font = cell_font();
    const bool may_restyle = font != nullptr && !is_left_to_unifont(character) &&
                             plain_unifont().advance(character) == cell_width;
    if (may_restyle && font->has(character)) {
        line.paste(from_cell_font(*font, character), x, 0);
    } else if (may_restyle && stands_in_words(character)) {
        line.paste(restyled(character), x, 0);
    } else {
        plain_unifont().draw(line, x, 0, character);
    }
}

}  // namespace st7920
