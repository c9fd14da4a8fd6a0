// SPDX-License-Identifier: MIT
#include "random_arguments.h"

#include <stdio.h>
#include <string.h>

#include "random.h"

// Mostly below `limit`; else just at it, or at an edge where arithmetic could wrap.
static unsigned around(unsigned limit) {
    static const unsigned edges[] = {0, 0x7f, 0x80, 0xff, 0x7fff, 0xffff, 0x80000000, 0xffffffff};
    if (!one_in(16)) {
        return below(limit);
    }
    return one_in(2) ? limit : edges[below(COUNT_OF(edges))];
}

static void make_text(const struct st7920_info* info, struct st7920_text* text) {
    const unsigned columns = info->map_width / ST7920_CELL_WIDTH;
    text->row = around(info->map_height / ST7920_CELL_HEIGHT);
    text->column = around(columns);
    text->count = 1 + around(columns - text->column % columns);
    fill_randomly(text->tags, sizeof text->tags);

    for (unsigned i = 0; i < ST7920_TEXT_MAX; ++i) {
        if ((text->column + i) % 2 || i + 1 == ST7920_TEXT_MAX || !one_in(4)) {
            text->codes[i] = one_in(64) ? below(0x100) : 2 + below(0x7e);
        } else if (one_in(2)) {
            text->codes[++i] = 2 * around(ST7920_GLYPH_SLOTS);
        } else {
            text->codes[i] = 0xb0 + below(0x27);
            text->codes[++i] = 0xa1 + around(0x5e);
        }
    }
}

static void make_pixels(const struct st7920_info* info, struct st7920_pixels* pixels) {
    pixels->plane = one_in(4) ? around(8) : ST7920_PLANE_CANVAS;
    pixels->x = around(info->map_width);
    pixels->y = around(info->map_height);
    pixels->width = 1 + around(info->map_width - pixels->x % info->map_width);
    pixels->height = 1 + around(info->map_height - pixels->y % info->map_height);
    fill_randomly(pixels->bits, one_in(8) ? sizeof pixels->bits : 128);
}

static void make_modes(const struct st7920_info* info, struct st7920_modes* modes) {
    modes->mask = around(2 * ST7920_MODE_SAVED);
    modes->repair_ms = one_in(2) ? 0 : 1 + around(ST7920_REPAIR_MAX_MS >> below(12));
    modes->planes = around(8);
    modes->power = one_in(2) ? ST7920_POWER_ON : around(4);
    modes->backlight = around(2);
    modes->cursor = around(4);
    modes->row = around(info->map_height / ST7920_CELL_HEIGHT);
    modes->column = around(info->map_width / ST7920_CELL_WIDTH);
    modes->entry = around(4);
    modes->shift = around(16);
    modes->scroll = around(64);
    modes->reverse = around(16);
    modes->convert = around(3);
    modes->invert = around(2);
    modes->encoding = around(3);
    if (one_in(4)) {
        modes->saved_planes = one_in(2) ? modes->planes : around(8);
        modes->saved_return = around(8);
    }
}

static void make_timing(struct st7920_timing* timing) {
    timing->profile = around(ST7920_TIMING_CUSTOM + 1);
    timing->byte_ns = around(ST7920_GAP_MAX_NS >> below(8));
    timing->switch_ns = timing->byte_ns + around(100000);
    timing->mode_ns = timing->byte_ns + around(100000);
}

static void make_scene(const struct st7920_info* info, struct st7920_scene* scene) {
    scene->parts = around(2 * ST7920_SCENE_TIMING);
    if (one_in(2)) {
        make_modes(info, &scene->modes);
    }
    make_timing(&scene->timing);
    fill_randomly(scene->icons.words, sizeof scene->icons.words);
    fill_randomly(scene->glyphs, sizeof scene->glyphs);
    fill_randomly(scene->cell_mask, sizeof scene->cell_mask);
    fill_randomly(scene->tags, sizeof scene->tags);
    for (unsigned cell = 0; cell < ST7920_SCENE_CELLS; ++cell) {
        scene->codes[cell] = one_in(256) ? below(0x100) : 2 + below(0x7e);
    }
    const unsigned first = below(ST7920_MAP_BYTES - 64);
    fill_randomly(&scene->dot_mask[first], 64);
    fill_randomly(&scene->dots[first], 64);
}

void make_argument(unsigned request, const struct st7920_info* info, union argument* argument) {
    switch (request) {
        case ST7920_IOC_GET_TEXT:
        case ST7920_IOC_SET_TEXT:
            make_text(info, &argument->text);
            break;
        case ST7920_IOC_GET_GLYPH:
        case ST7920_IOC_SET_GLYPH:
            argument->glyph.slot = around(ST7920_GLYPH_SLOTS);
            fill_randomly(argument->glyph.rows, sizeof argument->glyph.rows);
            break;
        case ST7920_IOC_SET_ICONS:
            fill_randomly(argument->icons.words, sizeof argument->icons.words);
            break;
        case ST7920_IOC_GET_PIXELS:
        case ST7920_IOC_SET_PIXELS:
            make_pixels(info, &argument->pixels);
            break;
        case ST7920_IOC_SET_MODES:
            make_modes(info, &argument->modes);
            break;
        case ST7920_IOC_SET_TIMING:
            make_timing(&argument->timing);
            break;
        case ST7920_IOC_SET_SCENE:
            make_scene(info, &argument->scene);
            break;
        case ST7920_IOC_SET_FRONT:
            argument->front.flags = around(ST7920_FRONT_CHILDREN + 1);
            make_scene(info, &argument->front.scene);
            break;
        case ST7920_IOC_SET_BRIGHTNESS:
            argument->percent = around(101);
            break;
        case ST7920_IOC_READ_RAM:
            argument->line.ram = around(ST7920_RAM_GDRAM + 1);
            argument->line.line = around(argument->line.ram == ST7920_RAM_GDRAM ? 64 : 4);
            fill_randomly(argument->line.words, sizeof argument->line.words);
            break;
    }
}

static char one_of(const char* choices) {
    return choices[below(strlen(choices))];
}

static size_t make_piece(char* piece) {
    size_t size = 0;
    switch (below(9)) {
        case 0:
            return sprintf(piece, "\033[L%c", one_of("DdCcBb+-*lrLRkIFNq"));
        case 1:
            size = sprintf(piece, "\033[Lx%u", around(32));
            return size + sprintf(piece + size, "y%u;", around(8));
        case 2:
            size = sprintf(piece, "\033[LG%u", below(5));
            for (unsigned digits = one_in(2) ? 64 : below(100); digits; --digits) {
                piece[size++] = one_in(200) ? 'g' : one_of("0123456789abcdefABCDEF");
            }
            piece[size++] = ';';
            return size;
        case 3:
            return sprintf(piece, "%s", one_in(2) ? "\033[2J" : "\033[H");
        case 6:
            return sprintf(piece, "\033%%%c%s", one_of("G@@x"), one_in(8) ? "°中" : "");
        case 4:
            return sprintf(piece, "%c", one_of("\b\t\n\f\r\033\1"));
        case 5:
            fill_randomly(piece, 8);
            return 8;
        default:
            return sprintf(piece, "%s", one_in(2) ? "text" : "\xd6\xd0");
    }
}

void make_stream(unsigned char* bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        char piece[128];
        size_t length = make_piece(piece);
        length = length < size - at ? length : size - at;
        memcpy(bytes + at, piece, length);
        at += length;
    }
}
