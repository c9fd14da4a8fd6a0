// SPDX-License-Identifier: MIT
// The calls for text as earlier releases had them, which <st7920/text.hpp> brings in. They stay for
// good. A new program needs none of them, since TextSettings has all that TextOptions has.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include <st7920/text.hpp>

namespace st7920 {

/// Each means what the TextSettings setter of its name does, and counts unless it is the default.
struct TextOptions {
    int row = 0;
    int column = 0;
    const Font* font = nullptr;
    /// Dots to add to the corner. Unless both are 0, they work as TextSettings::set_position().
    int x = 0;
    int y = 0;
    std::optional<Align> align = {};
    bool wrap = false;
    bool invert = false;
    std::optional<int> inverted_row = {};
    std::map<char32_t, int> glyphs = {};
    bool whole_map = false;
};

ST7920_API TextLosses draw_text(Display& display, std::u32string_view text,
                                const TextOptions& options = {});
ST7920_API TextLosses draw_text(Display& display, std::string_view utf8,
                                const TextOptions& options = {});
ST7920_API TextLosses draw_text(Display& display, std::u32string_view text,
                                const TextOptions& options, const TextSettings& settings);
ST7920_API TextLosses draw_text(Display& display, std::string_view utf8, const TextOptions& options,
                                const TextSettings& settings);

ST7920_API TextLosses scroll_text(Display& display, std::u32string_view text,
                                  const Marquee& marquee = {}, const TextOptions& options = {});
ST7920_API TextLosses scroll_text(Display& display, std::u32string_view text,
                                  const Marquee& marquee, const TextOptions& options,
                                  const TextSettings& settings);

ST7920_API TextLosses follow_text(Display& display, Input& input, const std::string& encoding = {},
                                  const TextOptions& options = {});
ST7920_API TextLosses follow_text(Display& display, Input& input, const std::string& encoding,
                                  const TextOptions& options, const TextSettings& settings);

}  // namespace st7920
