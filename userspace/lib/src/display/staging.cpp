// SPDX-License-Identifier: MIT
#include "display/staging.hpp"

#include <algorithm>

namespace st7920 {

Staging::Staging(Link& link, Source source)
    : link_(link),
      source_(source),
      canvas_(link.info().map_width, link.info().map_height),
      set_cells_(canvas_.width() / cell_width, canvas_.height() / cell_height),
      set_dots_(canvas_.width(), canvas_.height()) {}

st7920_panel& Staging::fetch() {
    if (!panel_) {
        st7920_scene scene = whole_scene(panel_.emplace((link_.*source_)()));
        const std::size_t drawn_bytes = set_dots_.any() ? sizeof scene.dots : 0;
        for (std::size_t at = 0; at < drawn_bytes; ++at) {
            scene.dots[at] = (scene.dots[at] & ~set_dots_.bytes()[at]) | canvas_.bytes()[at];
        }
        canvas_ = {canvas_.width(), canvas_.height(), scene.dots};
    }
    return *panel_;
}

int Staging::request(unsigned command, void* argument) {
    st7920_panel& panel = fetch();
    return st7920_request(&panel, &panel.shared, command, argument);
}

const Bitmap& Staging::canvas() {
    fetch();
    return canvas_;
}

bool Staging::empty() const {
    return !set_cells_.any() && !set_dots_.any() && set_parts_ == 0 && set_modes_ == 0;
}

int Staging::set(st7920_text text) {
    const int error = request(ST7920_IOC_SET_TEXT, &text);
    if (error == 0) {
        set_cells_.fill({text.column, text.row, text.count, 1}, true);
    }
    return error;
}

int Staging::set(st7920_glyph glyph) {
    const int error = request(ST7920_IOC_SET_GLYPH, &glyph);
    set_parts_ |= error == 0 ? 1U << glyph.slot : 0;
    return error;
}

int Staging::set(st7920_icons icons) {
    const int error = request(ST7920_IOC_SET_ICONS, &icons);
    set_parts_ |= error == 0 ? ST7920_SCENE_ICONS : 0;
    return error;
}

int Staging::set(st7920_modes modes) {
    const int error = request(ST7920_IOC_SET_MODES, &modes);
    if (error == 0) {
        set_modes_ = st7920_join_mode_masks(set_modes_, modes.mask);
    }
    return error;
}

int Staging::set(st7920_timing timing) {
    const int error = request(ST7920_IOC_SET_TIMING, &timing);
    set_parts_ |= error == 0 ? ST7920_SCENE_TIMING : 0;
    return error;
}

void Staging::draw(const Bitmap& dots, int x, int y) {
    canvas_.paste(dots, x, y);
    set_dots_.fill({x, y, dots.width(), dots.height()}, true);
}

// A run of cells never holds half of a wide character, because setting one half destroys the other.
std::optional<st7920_scene> Staging::changes() {
    if (empty()) {
        return std::nullopt;
    }
    st7920_scene scene = panel_ ? whole_scene(*panel_) : st7920_scene{};
    scene.parts = set_parts_;
    scene.modes.mask = set_modes_;
    std::ranges::copy(set_cells_.bytes(), scene.cell_mask);
    std::ranges::copy(set_dots_.bytes(), scene.dot_mask);
    std::ranges::copy(canvas_.bytes(), scene.dots);
    return scene;
}

}  // namespace st7920
