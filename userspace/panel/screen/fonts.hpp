// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <optional>

#include <st7920/font.hpp>
#include <st7920/panel.hpp>

namespace st7920::panel {

/// The few fonts of the pages. All have letters of one width, and a full stop that is a dot.
class Fonts {
public:
    struct Large {
        const Font* font;
        /// Where its line starts, for the text to lie in the middle of the room.
        int top;
    };

    explicit Fonts(Size view);

    /// A small one if that has all of the text, and else Unifont.
    const Font& plain(const std::string& text);
    /// The largest that has the text and fits. If none is narrow enough, the text has to scroll.
    Large large(const std::string& text, Size room);

private:
    /// Nothing if its package is missing. With no name, Unifont.
    const Font* open(const std::string& name, int size);

    std::map<std::pair<std::string, int>, std::optional<Font>> opened_;
    const Font* small_;
};

}  // namespace st7920::panel
