// SPDX-License-Identifier: MIT
// The C interface's text, glyphs, pictures and shapes.
#include <algorithm>
#include <cmath>

#include <st7920/encoding.hpp>
#include <st7920/glyph.hpp>
#include <st7920/image.hpp>
#include <st7920/shapes.hpp>
#include <st7920/text.hpp>

#include "c/handles.hpp"

using namespace st7920;

namespace {

bool is_on(const st7920_options& options, st7920_option option) {
    return options.get(option).value_or(0) != 0;
}

bool has_position(const st7920_options& options) {
    return options.get(ST7920_OPTION_X) || options.get(ST7920_OPTION_Y);
}

std::optional<Size> box_in(const st7920_options& options) {
    return options.size(ST7920_OPTION_BOX_WIDTH, ST7920_OPTION_BOX_HEIGHT);
}

Ink ink_of(st7920_ink ink) {
    return enumerator("ink", ink, Ink::invert);
}

WarningHandler collect_warnings(st7920_display& display) {
    display.warnings.clear();
    return [&display](const Warning& warning) { display.warnings += warning.cause + "\n"; };
}

PictureSettings picture_settings(st7920_display& display, const st7920_options& given) {
    PictureSettings settings;
    settings.on_warning(collect_warnings(display))
        .set_stretch(given.get(ST7920_OPTION_STRETCH) != 0);
    if (const auto threshold = given.get(ST7920_OPTION_THRESHOLD)) {
        settings.set_threshold(*threshold);
    }
    if (const auto size = given.size(ST7920_OPTION_ARRAY_WIDTH, ST7920_OPTION_ARRAY_HEIGHT)) {
        settings.set_array_size(*size);
    }
    if (const auto order = given.get(ST7920_OPTION_BIT_ORDER)) {
        settings.set_bit_order(enumerator("bit order", *order, BitOrder::vertical));
    }
    return settings;
}

/// Calls draw(characters, options, settings), and notes what it lost.
template <typename Draw>
void with_text(st7920_display& display, std::string_view text, const st7920_options& given,
               Draw draw) {
    TextOptions options = {.row = given.get(ST7920_OPTION_ROW).value_or(0),
                           .column = given.get(ST7920_OPTION_COLUMN).value_or(0),
                           .font = given.font.get(),
                           .x = given.get(ST7920_OPTION_X).value_or(0),
                           .y = given.get(ST7920_OPTION_Y).value_or(0),
                           .wrap = is_on(given, ST7920_OPTION_WRAP),
                           .invert = is_on(given, ST7920_OPTION_INVERT),
                           .inverted_row = given.get(ST7920_OPTION_INVERT_ROW),
                           .glyphs = given.glyphs,
                           .whole_map = is_on(given, ST7920_OPTION_HIDDEN)};
    if (const auto align = given.get(ST7920_OPTION_ALIGN)) {
        options.align = enumerator("alignment", *align, Align::right);
    }
    std::optional<Font> unifont;
    if (options.font == nullptr && has_position(given)) {
        options.font = &unifont.emplace(Font::unifont());
    }
    TextSettings settings;
    settings.on_warning(collect_warnings(display));
    if (const auto box = box_in(given)) {
        settings.set_box(*box);
    }

    const TextLosses losses = draw(decode_text(text, "UTF-8"), options, settings);
    if (losses.cut_off) {
        display.warnings += "the text was cut off\n";
    }
    if (losses.missing) {
        display.warnings += fmt::format("the font has no U+{:04X}, which shows as a stand-in\n",
                                        static_cast<std::uint32_t>(*losses.missing));
    }
}

/// Calls show(animation, settings).
template <typename Show>
void with_picture(st7920_display& display, const char* path, const st7920_options& given,
                  Show show) {
    PictureOptions options = {.scaling = Scaling::automatic,
                              .dither = Dither::automatic,
                              .invert = is_on(given, ST7920_OPTION_INVERT)};
    PictureSettings settings = picture_settings(display, given);
    const int x = given.get(ST7920_OPTION_X).value_or(0);
    const int y = given.get(ST7920_OPTION_Y).value_or(0);
    if (const auto box = box_in(given)) {
        settings.set_box({x, y, box->width, box->height});
    } else if (has_position(given)) {
        options.scaling = Scaling::none;
        options.x = x;
        options.y = y;
    }
    if (const auto scaling = given.get(ST7920_OPTION_SCALING)) {
        if (options.scaling == Scaling::none && *scaling != ST7920_SCALING_NONE) {
            throw_usage_error("a picture at a position has nothing to scale to", "give it a box");
        }
        options.scaling = enumerator("scaling", *scaling, Scaling::none);
        options.dither =
            given.get(ST7920_OPTION_THRESHOLD) ? options.dither : Dither::floyd_steinberg;
    }
    if (const auto dither = given.get(ST7920_OPTION_DITHER)) {
        options.dither = enumerator("dithering", *dither, Dither::floyd_steinberg);
    }
    Input input(path);
    const Size view = display.display.info().view;
    Animation animation = read_animation(input, view.width, view.height, options, settings);
    animation.loops = given.get(ST7920_OPTION_LOOPS).value_or(animation.loops);
    show(animation, settings);
}

}  // namespace

const char* st7920_display_warnings(const st7920_display* display) {
    return display->warnings.c_str();
}

int st7920_display_text(st7920_display* display, const char* text, size_t length,
                        const st7920_options* options) {
    return guarded([&] {
        with_text(*display, {text, length}, or_defaults(options), [&](const auto&... arguments) {
            return draw_text(display->display, arguments...);
        });
    });
}

int st7920_display_marquee(st7920_display* display, const char* text, size_t length,
                           const st7920_options* options) {
    return guarded([&] {
        const st7920_options& given = or_defaults(options);
        Marquee marquee = {.loops = given.get(ST7920_OPTION_LOOPS).value_or(0)};
        if (const auto speed = given.get(ST7920_OPTION_SPEED)) {
            marquee.dots_per_second = *speed;
        }
        with_text(*display, {text, length}, given,
                  [&](const auto& characters, const auto&... rest) {
                      return scroll_text(display->display, characters, marquee, rest...);
                  });
    });
}

int st7920_display_glyph(st7920_display* display, int slot, const uint16_t* rows) {
    return guarded([&] {
        Bitmap dots(glyph_size, glyph_size);
        for (int y = 0; y < glyph_size; ++y) {
            for (int x = 0; x < glyph_size; ++x) {
                dots.set(x, y, (rows[y] & 0x8000 >> x) != 0);
            }
        }
        display->display.set_glyph(slot, dots);
    });
}

int st7920_display_glyph_file(st7920_display* display, int slot, const char* path,
                              const st7920_options* options) {
    return guarded([&] {
        Input input(path);
        display->display.set_glyph(
            slot, read_glyph(input, {}, picture_settings(*display, or_defaults(options))));
    });
}

int st7920_display_glyph_art(st7920_display* display, int slot, const char* art) {
    return guarded(
        [&] { display->display.set_glyph(slot, glyph_from_art(decode_text(art, "UTF-8"))); });
}

int st7920_display_image(st7920_display* display, const char* path, const st7920_options* options) {
    return guarded([&] {
        with_picture(*display, path, or_defaults(options),
                     [&](const Animation& animation, const PictureSettings& settings) {
                         draw_image(display->display, animation.frames.front().patch, settings);
                     });
    });
}

int st7920_display_play(st7920_display* display, const char* path, const st7920_options* options) {
    return guarded([&] {
        with_picture(*display, path, or_defaults(options),
                     [&](const Animation& animation, const PictureSettings& settings) {
                         play_animation(display->display, animation, settings);
                     });
    });
}

int st7920_display_bitmap(st7920_display* display, int x, int y, int width, int height,
                          const uint8_t* rows) {
    return guarded([&] {
        const std::size_t size = Bitmap(width, height).bytes().size();
        PictureSettings exactly;
        exactly.set_box({x, y, width, height});
        draw_image(display->display, {Bitmap(width, height, {rows, size}), x, y}, exactly);
    });
}

int st7920_display_frame(st7920_display* display, const uint8_t* pixels, size_t size, int convert) {
    return guarded([&] {
        draw_frame(display->display, {pixels, size},
                   enumerator("conversion", convert, Conversion::dither));
    });
}

int st7920_display_screenshot(st7920_display* display, uint8_t* rows, size_t size) {
    return guarded([&] {
        const Bitmap glass = display->display.glass();
        if (size < glass.bytes().size()) {
            throw_usage_error(
                fmt::format("a screenshot takes {} bytes, not {}", glass.bytes().size(), size));
        }
        std::ranges::copy(glass.bytes(), rows);
    });
}

int st7920_display_clear(st7920_display* display) {
    return guarded([&] { erase_all(display->display); });
}

int st7920_display_clear_box(st7920_display* display, int x, int y, int width, int height) {
    return guarded([&] { erase_box(display->display, {x, y, width, height}); });
}

int st7920_display_line(st7920_display* display, int x0, int y0, int x1, int y1, st7920_ink ink) {
    return guarded([&] { draw_line(display->display, {x0, y0}, {x1, y1}, ink_of(ink)); });
}

int st7920_display_rect(st7920_display* display, int x, int y, int width, int height, bool fill,
                        st7920_ink ink) {
    return guarded([&] {
        (fill ? fill_rect : draw_rect)(display->display, {x, y, width, height}, ink_of(ink));
    });
}

int st7920_display_circle(st7920_display* display, int x, int y, int radius, bool fill,
                          st7920_ink ink) {
    return guarded([&] {
        (fill ? fill_circle : draw_circle)(display->display, {x, y}, radius, ink_of(ink));
    });
}

int st7920_display_bar(st7920_display* display, int x, int y, int width, int height, double percent,
                       st7920_ink ink) {
    return guarded([&] {
        draw_bar(display->display, {x, y, width, height}, percent, ink_of(ink));
    });
}

int st7920_display_graph(st7920_display* display, int x, int y, int width, int height,
                         const double* values, size_t count, double min, double max,
                         st7920_ink ink) {
    const auto limit = [](double value) {
        return std::isnan(value) ? std::nullopt : std::optional(value);
    };
    return guarded([&] {
        draw_graph(display->display, {x, y, width, height}, {values, count},
                   {limit(min), limit(max)}, ink_of(ink));
    });
}

int st7920_display_qr(st7920_display* display, int x, int y, int width, int height,
                      const char* text, size_t length, st7920_ink ink) {
    return guarded([&] {
        draw_qr(display->display, {x, y, width, height}, {text, length}, ink_of(ink));
    });
}
