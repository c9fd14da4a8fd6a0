// SPDX-License-Identifier: MIT
// The C interface's text, glyphs and pictures. It passes on what was set, and has no rules itself.
#include <algorithm>

#include <st7920/encoding.hpp>
#include <st7920/glyph.hpp>
#include <st7920/image.hpp>
#include <st7920/text.hpp>

#include "c/handles.hpp"

using namespace st7920;

namespace {

bool is_on(const st7920_options& options, st7920_option option) {
    return options.get(option).value_or(0) != 0;
}

std::optional<Size> box_in(const st7920_options& options) {
    return options.size(ST7920_OPTION_BOX_WIDTH, ST7920_OPTION_BOX_HEIGHT);
}

/// With the options that text and pictures have in common.
template <typename Settings>
Settings settings_from(const st7920_options& given, const WarningHandler& warn) {
    Settings settings;
    settings.on_warning(warn);
    const std::optional<int> x = given.get(ST7920_OPTION_X);
    const std::optional<int> y = given.get(ST7920_OPTION_Y);
    if (x || y) {
        settings.set_position(x.value_or(0), y.value_or(0));
    }
    if (const auto ink = given.get(ST7920_OPTION_INK)) {
        settings.set_ink(ink_of(*ink));
    }
    return settings;
}

/// Adds the options that tell how to read a file.
void set_file_options(PictureSettings& settings, const st7920_options& given) {
    settings.set_stretch(given.get(ST7920_OPTION_STRETCH) != 0);
    if (const auto threshold = given.get(ST7920_OPTION_THRESHOLD)) {
        settings.set_threshold(*threshold);
    }
    if (given.array) {
        settings.set_array(*given.array);
    }
    if (const auto size = given.size(ST7920_OPTION_ARRAY_WIDTH, ST7920_OPTION_ARRAY_HEIGHT)) {
        settings.set_array_size(*size);
    }
    if (const auto order = given.get(ST7920_OPTION_BIT_ORDER)) {
        settings.set_bit_order(enumerator("bit order", *order, BitOrder::vertical));
    }
}

PictureSettings picture_settings(const st7920_options& given, const WarningHandler& warn) {
    auto settings = settings_from<PictureSettings>(given, warn);
    set_file_options(settings, given);
    settings.set_invert(is_on(given, ST7920_OPTION_INVERT));
    if (const auto box = box_in(given)) {
        settings.set_box({0, 0, box->width, box->height});
    }
    if (const auto scaling = given.get(ST7920_OPTION_SCALING)) {
        settings.set_scaling(enumerator("scaling", *scaling, Scaling::none));
    }
    if (const auto dither = given.get(ST7920_OPTION_DITHER)) {
        settings.set_dither(enumerator("dithering", *dither, Dither::floyd_steinberg));
    }
    if (const auto loops = given.get(ST7920_OPTION_LOOPS)) {
        settings.set_loops(*loops);
    }
    return settings;
}

TextSettings text_settings(const st7920_options& given, const WarningHandler& warn) {
    auto settings = settings_from<TextSettings>(given, warn);
    if (const auto box = box_in(given)) {
        settings.set_box(*box);
    }
    if (const auto offset = given.real(ST7920_OPTION_OFFSET)) {
        settings.set_offset(*offset);
    }
    settings.set_row(given.get(ST7920_OPTION_ROW).value_or(0))
        .set_column(given.get(ST7920_OPTION_COLUMN).value_or(0))
        .set_wrap(is_on(given, ST7920_OPTION_WRAP))
        .set_invert(is_on(given, ST7920_OPTION_INVERT))
        .set_whole_map(is_on(given, ST7920_OPTION_HIDDEN));
    if (is_on(given, ST7920_OPTION_FIT)) {
        (given.font.name ? settings.set_font(*given.font.name) : settings).set_size_to_fit();
    } else if (given.font.font) {
        settings.set_font(*given.font.font);
    }
    if (const auto row = given.get(ST7920_OPTION_INVERT_ROW)) {
        settings.set_inverted_row(*row);
    }
    if (const auto align = given.get(ST7920_OPTION_ALIGN)) {
        settings.set_align(enumerator("alignment", *align, Align::right));
    }
    if (const auto valign = given.get(ST7920_OPTION_VALIGN)) {
        settings.set_valign(enumerator("vertical alignment", *valign, VAlign::bottom));
    }
    for (const auto& [character, slot] : given.glyphs) {
        settings.set_glyph(character, slot);
    }
    return settings;
}

Bitmap bitmap_at(int width, int height, const uint8_t* rows) {
    const Bitmap blank(std::max(width, 0), std::max(height, 0));
    return {blank.width(), blank.height(), needed(rows, blank.bytes().size(), "rows")};
}

}  // namespace

const char* st7920_display_warnings(const st7920_display* display) {
    return guarded([&] {
        const std::string& all = needed(display, "display")->commit_warnings;
        return (all.empty() ? display->warnings : all).c_str();
    });
}

int st7920_display_text(st7920_display* display, const char* text, size_t length,
                        const st7920_options* options) {
    return drawing(display, [&](Display& panel) {
        const st7920_options& given = or_defaults(options);
        const WarningHandler warn = collect_warnings(*display);
        warn_of_losses(draw_text(panel, text_at(text, length), text_settings(given, warn)), warn);
    });
}

int st7920_display_marquee(st7920_display* display, const char* text, size_t length,
                           const st7920_options* options) {
    return guarded([&] {
        Display& panel = display_of(display);
        const st7920_options& given = or_defaults(options);
        const WarningHandler warn = collect_warnings(*display);
        Marquee marquee;
        marquee.loops = given.get(ST7920_OPTION_LOOPS).value_or(marquee.loops);
        marquee.dots_per_second = given.real(ST7920_OPTION_SPEED).value_or(marquee.dots_per_second);
        panel.warn_if_blanked(warn);
        warn_of_losses(scroll_text(panel, decode_text(text_at(text, length), "UTF-8"), marquee,
                                   text_settings(given, warn)),
                       warn);
    });
}

int st7920_display_glyph(st7920_display* display, int slot, const uint16_t* rows) {
    return guarded([&] {
        Bitmap dots(glyph_size, glyph_size);
        for (int y = 0; const uint16_t row : needed(rows, glyph_size, "rows")) {
            for (int x = 0; x < glyph_size; ++x) {
                dots.set(x, y, (row & 0x8000 >> x) != 0);
            }
            ++y;
        }
        display_of(display).set_glyph(slot, dots);
    });
}

int st7920_display_glyph_file(st7920_display* display, int slot, const char* path,
                              const st7920_options* options) {
    return guarded([&] {
        Display& panel = display_of(display);
        PictureSettings settings;
        set_file_options(settings.on_warning(collect_warnings(*display)), or_defaults(options));
        Input input(needed(path, "path"));
        panel.set_glyph(slot, read_glyph(input, {}, settings));
    });
}

int st7920_display_glyph_art(st7920_display* display, int slot, const char* art) {
    return guarded([&] {
        display_of(display).set_glyph(slot,
                                      glyph_from_art(decode_text(needed(art, "art"), "UTF-8")));
    });
}

int st7920_display_image(st7920_display* display, const char* path, const st7920_options* options) {
    return drawing(display, [&](Display& panel) {
        const auto settings = picture_settings(or_defaults(options), collect_warnings(*display));
        Input input(needed(path, "path"));
        const Animation animation = read_picture_file(input, panel.info().view, settings);
        draw_image(panel, animation.frames.front().patch, settings);
    });
}

int st7920_display_play(st7920_display* display, const char* path, const st7920_options* options) {
    return guarded([&] {
        Display& panel = display_of(display);
        const WarningHandler warn = collect_warnings(*display);
        const PictureSettings settings = picture_settings(or_defaults(options), warn);
        Input input(needed(path, "path"));
        play_file(panel, input, settings, [&] { panel.warn_if_blanked(warn); });
    });
}

int st7920_display_bitmap(st7920_display* display, int x, int y, int width, int height,
                          const uint8_t* rows) {
    return drawing(display, [&](Display& panel) {
        draw_image(panel, {bitmap_at(width, height, rows), x, y},
                   PictureSettings().set_box({x, y, width, height}));
    });
}

int st7920_display_stencil(st7920_display* display, int x, int y, int width, int height,
                           const uint8_t* rows, st7920_ink ink) {
    return drawing(display, [&](Display& panel) {
        draw_image(panel, {bitmap_at(width, height, rows), x, y},
                   PictureSettings().set_ink(ink_of(ink)));
    });
}

int st7920_display_frame(st7920_display* display, const uint8_t* pixels, size_t size, int convert) {
    return drawing(display, [&](Display& panel) {
        draw_frame(panel, needed(pixels, size, "pixels"),
                   enumerator("conversion", convert, Conversion::dither));
    });
}

int st7920_display_screenshot(st7920_display* display, uint8_t* rows, size_t size) {
    return guarded([&] {
        const Bitmap glass = display_of(display).glass();
        if (size < glass.bytes().size()) {
            throw_usage_error(
                fmt::format("a screenshot takes {} bytes, not {}", glass.bytes().size(), size));
        }
        std::ranges::copy(glass.bytes(), needed(rows, "rows"));
    });
}
