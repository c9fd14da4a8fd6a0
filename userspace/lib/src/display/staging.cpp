// SPDX-License-Identifier: MIT
#include "display/staging.hpp"

#include <algorithm>

namespace st7920 {
namespace {

int run_length(const Bitmap& mask, int x, int y) {
    int length = 0;
    while (mask.get(x + length, y)) {
        ++length;
    }
    return length;
}

// Covers the dots that are on, and no others, with few rectangles.
std::vector<Rect> cover(Bitmap mask, int max_height) {
    std::vector<Rect> rectangles;
    for (int y = 0; y < mask.height() && mask.any(); ++y) {
        for (int x = 0; x < mask.width(); ++x) {
            Rect area = {x, y, run_length(mask, x, y), 1};
            if (area.width == 0) {
                continue;
            }
            while (area.height < max_height && run_length(mask, x, y + area.height) >= area.width) {
                ++area.height;
            }
            mask.fill(area, false);
            rectangles.push_back(area);
        }
    }
    return rectangles;
}

Bitmap canvas_of(const st7920_screen& screen) {
    std::vector<std::uint8_t> bytes;
    bytes.reserve(ST7920_MAP_BYTES);
    for (unsigned y = 0; y < screen.info.map_height; ++y) {
        for (unsigned x = 0; x < screen.info.map_width; x += 16) {
            const u16 word = screen.canvas[st7920_pixel_word(&screen.geo, x, y)];
            bytes.push_back(word >> 8);
            bytes.push_back(word & 0xff);
        }
    }
    return {screen.info.map_width, screen.info.map_height, bytes};
}

}  // namespace

st7920_text text_of(const st7920_screen& screen, int row, int column, int count) {
    st7920_text text{};
    text.row = row;
    text.column = column;
    text.count = count;
    const unsigned first = st7920_cell_index(&screen.geo, row, column);
    std::copy_n(&screen.codes[first], count, text.codes);
    std::copy_n(&screen.tags[first], count, text.tags);
    return text;
}

Staging::Staging(const st7920_screen& screen)
    : screen_(screen),
      canvas_(canvas_of(screen)),
      set_cells_(st7920_map_columns(&screen.geo), st7920_map_rows(&screen.geo)),
      set_dots_(screen.info.map_width, screen.info.map_height) {}

bool Staging::empty() const {
    return !set_cells_.any() && !set_dots_.any() && set_glyphs_ == 0 && set_modes_ == 0 &&
           !set_icons_ && !set_timing_;
}

int Staging::set(st7920_text text) {
    const int error = st7920_request(&screen_, ST7920_IOC_SET_TEXT, &text);
    if (error == 0) {
        set_cells_.fill({text.column, text.row, text.count, 1}, true);
    }
    return error;
}

int Staging::set(st7920_glyph glyph) {
    const int error = st7920_request(&screen_, ST7920_IOC_SET_GLYPH, &glyph);
    set_glyphs_ |= error == 0 ? 1U << glyph.slot : 0;
    return error;
}

int Staging::set(st7920_icons icons) {
    const int error = st7920_request(&screen_, ST7920_IOC_SET_ICONS, &icons);
    set_icons_ |= error == 0;
    return error;
}

int Staging::set(st7920_modes modes) {
    const int error = st7920_request(&screen_, ST7920_IOC_SET_MODES, &modes);
    if (error == 0) {
        set_modes_ |= modes.mask;
        chose_planes_ |=
            (modes.mask & (ST7920_MODE_PLANES | ST7920_MODE_GIVE_WAY)) == ST7920_MODE_PLANES;
    }
    return error;
}

int Staging::set(st7920_timing timing) {
    const int error = st7920_request(&screen_, ST7920_IOC_SET_TIMING, &timing);
    set_timing_ |= error == 0;
    return error;
}

void Staging::draw(const Bitmap& picture, int x, int y) {
    canvas_.paste(picture, x, y);
    set_dots_.fill({x, y, picture.width(), picture.height()}, true);
}

// The kernel module starts sending after each ioctl. Hence timing first, glyphs before the text
// that shows them, and last the modes, which may reveal a plane.
void Staging::submit_to(const Submit& submit) const {
    if (set_timing_) {
        st7920_timing timing = screen_.timing;
        submit(ST7920_IOC_SET_TIMING, &timing);
    }
    for (unsigned slot = 0; slot < ST7920_GLYPH_SLOTS; ++slot) {
        if ((set_glyphs_ & 1U << slot) != 0) {
            st7920_glyph glyph{};
            glyph.slot = slot;
            std::copy_n(&screen_.glyphs[slot * ST7920_GLYPH_ROWS], ST7920_GLYPH_ROWS, glyph.rows);
            submit(ST7920_IOC_SET_GLYPH, &glyph);
        }
    }
    submit_text(submit);
    submit_canvas(submit);
    if (set_icons_) {
        st7920_icons icons{};
        std::copy_n(screen_.icons, ST7920_ICON_WORDS, icons.words);
        submit(ST7920_IOC_SET_ICONS, &icons);
    }
    if (set_modes_ != 0) {
        st7920_modes modes = screen_.modes;
        modes.mask = chose_planes_ ? set_modes_ & ~ST7920_MODE_GIVE_WAY : set_modes_;
        submit(ST7920_IOC_SET_MODES, &modes);
    }
}

// A run never holds half of a wide character, because setting one half destroys the other.
void Staging::submit_text(const Submit& submit) const {
    for (const Rect& run : cover(set_cells_, 1)) {
        st7920_text text = text_of(screen_, run.y, run.x, run.width);
        submit(ST7920_IOC_SET_TEXT, &text);
    }
}

void Staging::submit_canvas(const Submit& submit) const {
    for (const Rect& area : cover(set_dots_, set_dots_.height())) {
        const Bitmap part = canvas_.cropped(area);
        st7920_pixels pixels{};
        pixels.plane = ST7920_PLANE_CANVAS;
        pixels.x = area.x;
        pixels.y = area.y;
        pixels.width = area.width;
        pixels.height = area.height;
        std::copy(part.bytes().begin(), part.bytes().end(), pixels.bits);
        submit(ST7920_IOC_SET_PIXELS, &pixels);
    }
}

}  // namespace st7920
