// SPDX-License-Identifier: MIT
// The parts that dialogs are drawn from.
#pragma once

#include <set>
#include <vector>

#include <st7920/text.hpp>

#include "draw/area.hpp"
#include "draw/text/fitting.hpp"

namespace st7920 {

/// Turns text into dots for one dialog, and warns once of each kind of loss.
class Lettering {
public:
    Lettering(Display& display, WarningHandler warn);

    [[nodiscard]] Size view() const { return display_.info().view; }
    /// Whether the panel is so low that a title or buttons go beside the rest.
    [[nodiscard]] bool is_low() const { return view().height <= 2 * cell_height; }

    /// Without the blanks at its end. A message is no less urgent for a bad byte, so that is
    /// marked.
    [[nodiscard]] std::u32string text_of(std::string_view utf8) const;
    /// Its start, as one line. The rest could not be read before a dialog ends.
    [[nodiscard]] std::u32string label_of(std::string_view utf8) const;

    /// For lists and titles: a small one if that has all of the text, and else Unifont.
    [[nodiscard]] SharedFont list_font(std::u32string_view text) const;
    /// The largest up to `most` dots in which the text fits when wrapped, or else list_font().
    [[nodiscard]] SharedFont largest_font(std::u32string_view text, Size room, int most) const;

    /// Wrapped and centred, on as many pages as that takes.
    std::vector<Bitmap> pages(std::u32string_view text, const Font& font, Size room);
    /// On an upright panel, wrapped if that takes only a few lines. Otherwise as line() has it.
    Bitmap few_lines(std::u32string_view text, const Font& font, int width, bool centred = false);
    /// One line, from the side that its script starts on. One that is too long ends in dots.
    Bitmap line(std::u32string_view text, const Font& font, int width, bool centred = false);
    /// The same line moved on by `offset`, or nothing if it fits or has come all the way round.
    std::optional<Bitmap> moved_line(std::u32string_view text, const Font& font, int width,
                                     int offset);
    /// Puts the title above or beside the rest of the picture, and returns the room for that.
    Rect head(Bitmap& picture, std::u32string_view title);

    void warn_of(const TextLosses& losses) const { warn_of_losses(losses, warn_); }

private:
    [[nodiscard]] TextSettings settings_for(const Font& font, Size room) const;

    Display& display_;
    WarningHandler warn_;
};

/// Inverts the area, but for its four corner dots.
void highlight(Bitmap& picture, const Rect& area);

inline constexpr int scroll_bar_width = 4;
/// At the right edge of the area, for a place among so many, of which `shown` are in sight.
void draw_scroll_bar(Bitmap& picture, const Rect& area, std::size_t place, std::size_t count,
                     std::size_t shown);

}  // namespace st7920
