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

st7920_pixels pixels_of(const Bitmap& canvas, const Rect& area) {
    const Bitmap part = canvas.cropped(area);
    st7920_pixels pixels{};
    pixels.plane = ST7920_PLANE_CANVAS;
    pixels.x = area.x;
    pixels.y = area.y;
    pixels.width = area.width;
    pixels.height = area.height;
    std::copy(part.bytes().begin(), part.bytes().end(), pixels.bits);
    return pixels;
}

}  // namespace

Staging::Staging(Backend& backend)
    : backend_(backend),
      canvas_(backend.info().map_width, backend.info().map_height),
      set_cells_(canvas_.width() / cell_width, canvas_.height() / cell_height),
      set_dots_(canvas_.width(), canvas_.height()) {}

st7920_screen& Staging::fetch() {
    if (!screen_) {
        Bitmap canvas = canvas_of(screen_.emplace(backend_.screen()));
        for (const Rect& area : cover(set_dots_, set_dots_.height())) {
            canvas.paste(canvas_.cropped(area), area.x, area.y);
        }
        canvas_ = std::move(canvas);
    }
    return *screen_;
}

const Bitmap& Staging::canvas() {
    fetch();
    return canvas_;
}

bool Staging::empty() const {
    return !set_cells_.any() && !set_dots_.any() && set_glyphs_ == 0 && set_modes_ == 0 &&
           !set_icons_ && !set_timing_;
}

int Staging::set(st7920_text text) {
    const int error = st7920_request(&fetch(), ST7920_IOC_SET_TEXT, &text);
    if (error == 0) {
        set_cells_.fill({text.column, text.row, text.count, 1}, true);
    }
    return error;
}

int Staging::set(st7920_glyph glyph) {
    const int error = st7920_request(&fetch(), ST7920_IOC_SET_GLYPH, &glyph);
    set_glyphs_ |= error == 0 ? 1U << glyph.slot : 0;
    return error;
}

int Staging::set(st7920_icons icons) {
    const int error = st7920_request(&fetch(), ST7920_IOC_SET_ICONS, &icons);
    set_icons_ |= error == 0;
    return error;
}

int Staging::set(st7920_modes modes) {
    const int error = st7920_request(&fetch(), ST7920_IOC_SET_MODES, &modes);
    if (error == 0) {
        set_modes_ |= modes.mask;
        chose_planes_ |=
            (modes.mask & (ST7920_MODE_PLANES | ST7920_MODE_GIVE_WAY)) == ST7920_MODE_PLANES;
    }
    return error;
}

int Staging::set(st7920_timing timing) {
    const int error = st7920_request(&fetch(), ST7920_IOC_SET_TIMING, &timing);
    set_timing_ |= error == 0;
    return error;
}

void Staging::draw(const Bitmap& dots, int x, int y) {
    canvas_.paste(dots, x, y);
    set_dots_.fill({x, y, dots.width(), dots.height()}, true);
}

// The kernel module starts sending after each ioctl. Hence timing first, glyphs before the text
// that shows them, and last the modes, which may reveal a plane.
std::vector<Request> Staging::requests() {
    std::vector<Request> requests;
    if (set_timing_) {
        requests.push_back({ST7920_IOC_SET_TIMING, screen().timing});
    }
    for (unsigned slot = 0; slot < ST7920_GLYPH_SLOTS; ++slot) {
        if ((set_glyphs_ & 1U << slot) != 0) {
            st7920_glyph glyph{};
            glyph.slot = slot;
            std::copy_n(&screen().glyphs[slot * ST7920_GLYPH_ROWS], ST7920_GLYPH_ROWS, glyph.rows);
            requests.push_back({ST7920_IOC_SET_GLYPH, glyph});
        }
    }
    // A run never holds half of a wide character, because setting one half destroys the other.
    for (const Rect& run : cover(set_cells_, 1)) {
        requests.push_back({ST7920_IOC_SET_TEXT, text_of(screen(), run.y, run.x, run.width)});
    }
    for (const Rect& area : cover(set_dots_, set_dots_.height())) {
        requests.push_back({ST7920_IOC_SET_PIXELS, pixels_of(canvas_, area)});
    }
    if (set_icons_) {
        st7920_icons icons{};
        std::copy_n(screen().icons, ST7920_ICON_WORDS, icons.words);
        requests.push_back({ST7920_IOC_SET_ICONS, icons});
    }
    if (set_modes_ != 0) {
        st7920_modes modes = screen().modes;
        modes.mask = chose_planes_ ? set_modes_ & ~ST7920_MODE_GIVE_WAY : set_modes_;
        requests.push_back({ST7920_IOC_SET_MODES, modes});
    }
    return requests;
}

}  // namespace st7920
