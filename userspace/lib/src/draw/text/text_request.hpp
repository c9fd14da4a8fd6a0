// SPDX-License-Identifier: MIT
// All the defaults, checks and placement of a text. The tool, the C interface and the overloads
// only fill in the settings.
#pragma once

#include <optional>

#include <st7920/shapes.hpp>
#include <st7920/text.hpp>

#include "draw/text/fitting.hpp"
#include "draw/text/line_breaker.hpp"

namespace st7920 {

struct __attribute__((visibility("hidden"))) TextSettings::Values {
    int row = 0;
    int column = 0;
    std::optional<Size> box;
    std::optional<Point> position;
    bool whole_map = false;
    const Font* font = nullptr;
    std::optional<std::string> font_name;
    std::optional<int> size;
    bool fits = false;
    std::map<char32_t, int> glyphs;
    std::optional<Align> align;
    VAlign valign = VAlign::top;
    bool wrap = false;
    bool invert = false;
    std::optional<int> inverted_row;
    std::optional<Ink> ink;
    std::optional<std::int64_t> offset;
    WarningHandler warn;
};

enum class TextMotion { still, marquee, follow };

struct TextRequest {
    TextSettings::Values settings;
    /// Keeps the settings' font open, if they only named it.
    SharedFont opened_font = {};
    std::map<char32_t, Typeface::Glyph> glyphs = {};
    /// The space for the text, and what the panel shows of it.
    Rect area = {};
    Rect seen = {};
    /// Whether the text is drawn as graphics, and so keeps to no cells of the text plane.
    bool as_graphics = false;
    /// Whether it is one frame of many.
    bool moves = false;
    Overflow overflow = Overflow::cut;
};

/// Throws UsageError for what the panel cannot do.
TextRequest complete_text(const Display& display, const TextSettings& settings, TextMotion motion,
                          std::u32string_view text = {});

}  // namespace st7920
