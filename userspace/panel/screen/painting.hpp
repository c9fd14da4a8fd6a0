// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include <st7920/text.hpp>

namespace st7920::panel {

/// All that the panel shows at one moment. It is cheap to make and to compare, and dear to paint.
struct Frame {
    struct Label {
        std::string text;
        const Font* font;
        Rect box;
        Align align = Align::left;
        /// How far a line that is too long has moved. With none, it is wrapped.
        std::optional<int> offset;

        bool operator==(const Label&) const = default;
    };

    Bitmap dots;
    std::vector<Label> labels = {};
    /// The text of each QR code, and its box.
    std::vector<std::pair<std::string, Rect>> codes = {};

    bool operator==(const Frame&) const = default;
};

/// Stages it, in place of all that was there.
void paint(Display& display, const Frame& frame);

}  // namespace st7920::panel
