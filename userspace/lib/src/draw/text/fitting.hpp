// SPDX-License-Identifier: MIT
// The largest font in which a text fits a space.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include <st7920/font.hpp>

#include "draw/text/typeface.hpp"

namespace st7920 {

/// What Font::named() takes, or with no name Font::for_size().
struct FontChoice {
    std::optional<std::string> name;
    int size = 0;

    bool operator==(const FontChoice&) const = default;
};

using SharedFont = std::shared_ptr<const Font>;

/// Keeps those that this thread has used lately.
SharedFont open_font(const FontChoice& choice);

/// Whether the font has every character that would leave a mark.
bool has_all_of(const Font& font, std::u32string_view text);

struct Fitting {
    std::u32string_view text;
    Size room;
    bool wraps = false;
    std::map<char32_t, Typeface::Glyph> glyphs = {};
};

/// The first that fits with whole words, or else the first that fits at all, or else null. Small
/// fonts that lack a character are passed over.
SharedFont first_that_fits(const Fitting& fitting, std::span<const FontChoice> choices);

/// Among the sizes at which that font is sharp. If none fits, the smallest.
SharedFont largest_that_fits(const Fitting& fitting, const std::optional<std::string>& name);

}  // namespace st7920
