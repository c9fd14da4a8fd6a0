// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include <st7920/bitmap.hpp>

#include "display/link.hpp"

namespace st7920 {

/// A copy of a panel's wanted state that notes which parts of it were set.
///
/// Only the final value of each part is sent, so the display never shows the steps between. The
/// copy is read from the panel when first needed, which draw() alone never makes it.
/// The setters return what st7920_request() does, and change nothing unless that is 0.
class Staging {
public:
    using Source = st7920_panel (Link::*)();

    explicit Staging(Link& link, Source source = &Link::panel);

    /// Everything but the canvas.
    const st7920_panel& panel() { return fetch(); }
    /// All of the map.
    const Bitmap& canvas();
    [[nodiscard]] bool empty() const;

    [[nodiscard]] int set(st7920_text text);
    [[nodiscard]] int set(st7920_glyph glyph);
    [[nodiscard]] int set(st7920_icons icons);
    [[nodiscard]] int set(st7920_modes modes);
    [[nodiscard]] int set(st7920_timing timing);
    void draw(const Bitmap& dots, int x, int y);

    /// The backlight's is no part of a scene.
    int brightness() { return brightness_ ? *brightness_ : link_.brightness(); }
    void set_brightness(int percent) { brightness_ = percent; }
    [[nodiscard]] std::optional<int> new_brightness() const { return brightness_; }

    /// What makes the same changes to the panel.
    std::optional<st7920_scene> changes();

private:
    st7920_panel& fetch();
    int request(unsigned command, void* argument);

    Link& link_;
    Source source_;
    std::optional<st7920_panel> panel_;
    Bitmap canvas_;
    Bitmap set_cells_;  // a dot for each cell of the map
    Bitmap set_dots_;
    unsigned set_parts_ = 0;  // ST7920_SCENE_* bits
    unsigned set_modes_ = 0;
    std::optional<int> brightness_;
};

}  // namespace st7920
