/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The wanted state: what clients have asked a panel to show. */
#ifndef ST7920_CORE_SCREEN_H
#define ST7920_CORE_SCREEN_H

#include "chip.h"
#include "geometry.h"
#include "timing.h"

/**
 * struct st7920_screen - a whole picture with its modes; plain data without pointers
 * @info: what the panel is; constant
 * @geo: the part of @info that places pixels; constant
 * @modes: all but those that &struct st7920_panel has. Only the shared screen
 *	has a framebuffer, so only its conversion and inversion count.
 * @codes: the text plane, by st7920_cell_index()
 * @tags: likewise
 * @glyphs: CGRAM
 * @icons: ICON RAM
 * @framebuffer: the DRM plane, by st7920_pixel_word()
 * @canvas: likewise
 * @framebuffer_on: the DRM output is enabled
 * @gives_way: the planes that come back when a program starts on the framebuffer, or 0
 * @awaits_frame: one has started, so they come back with the next frame
 */
struct st7920_screen {
	struct st7920_info info;
	struct st7920_geometry geo;
	struct st7920_modes modes;
	u8 codes[ST7920_MAP_CELLS];
	u32 tags[ST7920_MAP_CELLS];
	u16 glyphs[ST7920_GLYPH_SLOTS * ST7920_GLYPH_ROWS];
	u16 icons[ST7920_ICON_WORDS];
	u16 framebuffer[ST7920_MAP_WORDS];
	u16 canvas[ST7920_MAP_WORDS];
	u8 framebuffer_on;
	u8 gives_way;
	u8 awaits_frame;
};

/**
 * struct st7920_panel - one panel's wanted state; showing.c says what of it shows
 * @timing: resolved
 * @repair_ms: as in &struct st7920_modes
 * @encoding: likewise
 * @shared: where everyone draws who has not asked for more
 * @front: the screen that a program holds in front of that, or NULL
 */
struct st7920_panel {
	struct st7920_timing timing;
	u32 repair_ms;
	u8 encoding;
	struct st7920_screen shared;
	struct st7920_screen *front;
};

/*
 * An empty screen that shows the framebuffer plane. @info must have a valid
 * geometry; the ABI version and the map's size are filled in, as is the
 * physical size of a known module.
 */
void st7920_screen_init(struct st7920_screen *screen, const struct st7920_info *info);

/* A panel with such a screen, at the bus's default timing */
void st7920_panel_init(struct st7920_panel *panel, const struct st7920_info *info);

/* Whether the code in an even column is the first half of a wide character */
static inline bool st7920_starts_wide(u8 code)
{
	return !code || code >= 0x80;
}

/* Whether the ROM has a wide character at this code, or it names a glyph */
bool st7920_is_wide_code(const struct st7920_screen *screen, u8 high, u8 low);

/* Store valid codes within one row, leaving no half of a wide character. */
void st7920_screen_put_text(struct st7920_screen *screen, unsigned int row, unsigned int column,
			    const u8 *codes, unsigned int count);

/* What the chip must hold for the glass to show @screen */
void st7920_screen_compose(const struct st7920_screen *screen, struct st7920_image *image);

#endif
