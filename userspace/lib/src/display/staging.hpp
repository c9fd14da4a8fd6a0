// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include <st7920/bitmap.hpp>

#include "base/core.hpp"

namespace st7920 {

/// A copy of a panel's wanted state that notes which parts of it were set.
///
/// Only the final value of each part is submitted, so the glass never shows the steps between.
/// The setters return what st7920_request() does, and change nothing unless that is 0.
class Staging {
public:
    using Submit = std::function<void(unsigned command, void* argument)>;

    explicit Staging(const st7920_screen& screen);

    /// Everything but the canvas.
    [[nodiscard]] const st7920_screen& screen() const { return screen_; }
    /// All of the map.
    [[nodiscard]] const Bitmap& canvas() const { return canvas_; }
    [[nodiscard]] bool empty() const;

    [[nodiscard]] int set(st7920_text text);
    [[nodiscard]] int set(st7920_glyph glyph);
    [[nodiscard]] int set(st7920_icons icons);
    [[nodiscard]] int set(st7920_modes modes);
    [[nodiscard]] int set(st7920_timing timing);
    void draw(const Bitmap& picture, int x, int y);

    /// Calls `submit` with the SET ioctls that make the same changes to the real panel.
    void submit_to(const Submit& submit) const;

private:
    void submit_text(const Submit& submit) const;
    void submit_canvas(const Submit& submit) const;

    st7920_screen screen_;
    Bitmap canvas_;
    Bitmap set_cells_;  // a dot for each cell of the map
    Bitmap set_dots_;
    unsigned set_glyphs_ = 0;
    unsigned set_modes_ = 0;
    bool chose_planes_ = false;  // for good, whatever was borrowed before or after
    bool set_icons_ = false;
    bool set_timing_ = false;
};

/// A run of cells, as the argument of the text ioctls.
st7920_text text_of(const st7920_screen& screen, int row, int column, int count);

}  // namespace st7920
