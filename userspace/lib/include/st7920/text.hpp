// SPDX-License-Identifier: MIT
// Any text on the panel. Characters that the chip's ROM has go to the text plane, and the rest are
// drawn on the canvas in the same grid of cells. Hebrew and Arabic are put in reading order and
// joined. Escapes are dropped, and other controls but line ends and tabs show as U+FFFD. Drawing
// calls Display::show_drawing().
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <st7920/display.hpp>
#include <st7920/export.hpp>
#include <st7920/font.hpp>
#include <st7920/input.hpp>

namespace st7920 {

enum class Align { left, center, right };

enum class VAlign { top, middle, bottom };

/// Where and how a text is drawn. By default it starts at the top left, in cells.
class ST7920_API TextSettings {
public:
    TextSettings();
    TextSettings(const TextSettings& other);
    TextSettings(TextSettings&&) noexcept;
    TextSettings& operator=(const TextSettings& other);
    TextSettings& operator=(TextSettings&&) noexcept;
    ~TextSettings();

    /// The top left corner of the space for the text, which reaches to the right and bottom edges.
    TextSettings& set_row(int row);
    TextSettings& set_column(int column);
    /// Bounds the space for the text. The text replaces all that is in the box and nothing outside
    /// it, and `invert` inverts all of the box.
    TextSettings& set_box(Size size);
    /// Dots to add to the corner, which may then lie past any edge. The text keeps to no cells, and
    /// is in Unifont unless it has a font.
    TextSettings& set_position(int x, int y);
    /// Uses all of the map, with the rows and columns that only scroll and shift bring into sight.
    TextSettings& set_whole_map(bool on);

    /// Draws all of the text in this font and with its spacing, instead of in cells. The first must
    /// outlive the settings. The second takes what Font::named() does.
    TextSettings& set_font(const Font& font);
    TextSettings& set_font(const Font&&) = delete;
    TextSettings& set_font(std::string name);
    /// Of the font that was given by name, or else of the one that Font::for_size() picks.
    TextSettings& set_size(int dots);
    /// Likewise, the largest sharp size at which the text fits its space.
    TextSettings& set_size_to_fit();
    /// Shows the glyph in that slot wherever the text has this character.
    TextSettings& set_glyph(char32_t character, int slot);

    /// Unset, the text changes only what is under it. Set, each of its lines is padded with blanks.
    TextSettings& set_align(Align align);
    /// Moves the text down within its space. It then keeps to no cells.
    TextSettings& set_valign(VAlign valign);
    /// Breaks long lines between words, instead of cutting them off.
    TextSettings& set_wrap(bool on);
    /// Shows the text's rows light on dark. A row stays so until text is next put on it.
    TextSettings& set_invert(bool on);
    /// The same for one row of the panel, whether the text reaches it or not. With a font or a box
    /// it is a line of the text instead, counted from 0, and every line is padded.
    TextSettings& set_inverted_row(int row);
    /// The letters' dots get this ink, and no other dot changes. Only draw_text() takes one.
    TextSettings& set_ink(Ink ink);
    /// Shows the text as one line, moved left by so many dots, as in a frame of a marquee. Text
    /// that fits its space stays still. Only draw_text() takes one.
    TextSettings& set_offset(double dots);
    /// Is told, once each, of a script that cannot be shaped and of bytes that cannot be decoded.
    TextSettings& on_warning(WarningHandler handler);

    struct Values;
    [[nodiscard]] const Values& values() const { return *values_; }

private:
    std::unique_ptr<Values> values_;
};

/// What of a text could not be shown.
struct TextLosses {
    bool cut_off = false;
    /// The first character that no font had.
    std::optional<char32_t> missing = {};
};

/// Tells the handler of each loss.
ST7920_API void warn_of_losses(const TextLosses& losses, const WarningHandler& handler);

// The calls that take settings are templates only so that {} goes on meaning TextOptions.

/// Stages the text, for Display::commit() to send. If it throws, nothing was staged.
template <typename = void>
ST7920_API TextLosses draw_text(Display& display, std::u32string_view text,
                                const TextSettings& settings);
template <typename = void>
ST7920_API TextLosses draw_text(Display& display, std::string_view utf8,
                                const TextSettings& settings);

/// A row in UTF-8, with its trailing blanks. Rows are those of the map, or of the view on a rotated
/// panel. A glyph in the text plane reads as U+E000 plus its slot. Text in a font is not read.
ST7920_API std::string read_text(const Display& display, int row);

/// Stages the erasing of all cells, with the characters drawn and the rows inverted in them.
ST7920_API void erase_text(Display& display);
/// Stages the erasing of all the canvas, with the characters drawn on it.
ST7920_API void erase_graphics(Display& display);
/// Stages an empty display: no text, dots, icons or framebuffer, no shift, scroll or reverse, and
/// the cursor at home. The glyphs are kept.
ST7920_API void erase_all(Display& display);

struct Marquee {
    double dots_per_second = 32;
    /// How many times the text goes round, or 0 or less for ever.
    int loops = 0;
};

// The rest commit as they go. They return when done, when a signal handler has run or on
// Display::interrupt().

/// Moves the text, as one line, from right to left. It starts and ends at the left edge. Text
/// that runs from right to left does the opposite.
template <typename = void>
ST7920_API TextLosses scroll_text(Display& display, std::u32string_view text,
                                  const Marquee& marquee, const TextSettings& settings);

/// Shows the input as it arrives, the way a terminal does: long lines go on in the next row, and
/// old rows move up. CR, backspace and the escapes that erase or go back rewrite what was shown.
/// `encoding` is as for TextDecoder, but a byte that cannot be decoded shows as U+FFFD.
template <typename = void>
ST7920_API TextLosses follow_text(Display& display, Input& input, const std::string& encoding,
                                  const TextSettings& settings);

}  // namespace st7920

// The same calls without settings are there too.
#include <st7920/text_options.hpp>
