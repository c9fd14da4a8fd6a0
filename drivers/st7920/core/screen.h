/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The wanted state: what clients have asked a panel to show. */
#ifndef ST7920_CORE_SCREEN_H
#define ST7920_CORE_SCREEN_H

#include "chip.h"
#include "geometry.h"
#include "timing.h"

/**
 * struct st7920_screen - one panel's wanted state; plain data without pointers
 * @info: what the panel is; constant
 * @geo: the part of @info that places pixels; constant
 * @modes: all fields valid
 * @timing: resolved
 * @codes: the text plane, by st7920_cell_index()
 * @tags: likewise
 * @glyphs: CGRAM
 * @icons: ICON RAM
 * @framebuffer: the DRM plane, by st7920_pixel_word()
 * @canvas: likewise
 * @framebuffer_on: the DRM output is enabled
 * @gives_way: the planes that come back when a program starts on the framebuffer, or 0
 */
struct st7920_screen {
	struct st7920_info info;
	struct st7920_geometry geo;
	struct st7920_modes modes;
	struct st7920_timing timing;
	u8 codes[ST7920_MAP_CELLS];
	u32 tags[ST7920_MAP_CELLS];
	u16 glyphs[ST7920_GLYPH_SLOTS * ST7920_GLYPH_ROWS];
	u16 icons[ST7920_ICON_WORDS];
	u16 framebuffer[ST7920_MAP_WORDS];
	u16 canvas[ST7920_MAP_WORDS];
	u8 framebuffer_on;
	u8 gives_way;
};

/*
 * An empty screen that shows the framebuffer plane, at the bus's default timing.
 * @info must have a valid geometry; the ABI version and the map's size are
 * filled in, as is the physical size of a known module.
 */
void st7920_screen_init(struct st7920_screen *screen, const struct st7920_info *info);

/* Show these planes. For @give_way, see ST7920_MODE_GIVE_WAY. */
void st7920_screen_set_planes(struct st7920_screen *screen, u8 planes, bool give_way);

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

/*
 * Whether the glass is switched off: by the power mode, or because the DRM
 * output is off and no other plane has anything to show.
 */
bool st7920_screen_is_blanked(const struct st7920_screen *screen);

/* What the chip must hold for the glass to show @screen */
void st7920_screen_compose(const struct st7920_screen *screen, struct st7920_image *image);

#endif
