/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Where a pixel or a text cell lives in the chip.
 *
 * The chip drives 256x32 pixels out of a memory of 256x64. A 128x64 panel is
 * that strip cut in two, with the right half mounted below the left:
 *
 *	     chip memory		     the map of a 128x64 panel
 *	   0     128     256		   0     128
 *	 0 +------+------+		 0 +------+
 *	   |  A   |  B   |  driven	   |  A   |  glass
 *	32 +------+------+		   |  B   |
 *	   |  C   |  D   |  hidden	64 +------+
 *	64 +------+------+		   |  C   |  hidden
 *					   |  D   |
 *				       128 +------+
 *
 * On a 32-row panel the map is the chip's memory as it is. The "view" is the
 * glass as its reader sees it, after rotation.
 */
#ifndef ST7920_CORE_GEOMETRY_H
#define ST7920_CORE_GEOMETRY_H

#include "base.h"

#define ST7920_MAP_WORDS	(ST7920_MAP_BYTES / 2)
#define ST7920_MAP_CELLS	ST7920_SCENE_CELLS

struct st7920_geometry {
	u16 width;
	u16 height;
	u16 rotation;
};

struct st7920_point {
	unsigned int x;
	unsigned int y;
};

bool st7920_width_valid(unsigned int width);
bool st7920_height_valid(unsigned int width, unsigned int height);
bool st7920_rotation_valid(unsigned int rotation);

static inline bool st7920_is_folded(const struct st7920_geometry *geo)
{
	return geo->height == 64;
}

static inline unsigned int st7920_map_width(const struct st7920_geometry *geo)
{
	return st7920_is_folded(geo) ? 128 : 256;
}

static inline unsigned int st7920_map_height(const struct st7920_geometry *geo)
{
	return st7920_is_folded(geo) ? 128 : 64;
}

static inline unsigned int st7920_map_columns(const struct st7920_geometry *geo)
{
	return st7920_map_width(geo) / ST7920_CELL_WIDTH;
}

static inline unsigned int st7920_map_rows(const struct st7920_geometry *geo)
{
	return st7920_map_height(geo) / ST7920_CELL_HEIGHT;
}

static inline unsigned int st7920_view_width(const struct st7920_geometry *geo)
{
	return geo->rotation % 180 ? geo->height : geo->width;
}

static inline unsigned int st7920_view_height(const struct st7920_geometry *geo)
{
	return geo->rotation % 180 ? geo->width : geo->height;
}

static inline struct st7920_point st7920_view_to_map(const struct st7920_geometry *geo,
						     unsigned int x, unsigned int y)
{
	struct st7920_point at = { x, y };

	if (geo->rotation == 90) {
		at.x = geo->width - 1 - y;
		at.y = x;
	} else if (geo->rotation == 180) {
		at.x = geo->width - 1 - x;
		at.y = geo->height - 1 - y;
	} else if (geo->rotation == 270) {
		at.x = y;
		at.y = geo->height - 1 - x;
	}
	return at;
}

/* The GDRAM word, counted as 16 * Y + X, that holds a pixel of the map. */
static inline unsigned int st7920_pixel_word(const struct st7920_geometry *geo,
					     unsigned int x, unsigned int y)
{
	if (st7920_is_folded(geo)) {
		x += y / 32 % 2 * 128;
		y = y / 64 * 32 + y % 32;
	}
	return y * ST7920_LINE_WORDS + x / 16;
}

static inline bool st7920_get_pixel(const struct st7920_geometry *geo, const u16 *plane,
				    unsigned int x, unsigned int y)
{
	return plane[st7920_pixel_word(geo, x, y)] & (0x8000 >> x % 16);
}

static inline void st7920_put_pixel(const struct st7920_geometry *geo, u16 *plane,
				    unsigned int x, unsigned int y, bool on)
{
	u16 *word = &plane[st7920_pixel_word(geo, x, y)];
	u16 bit = 0x8000 >> x % 16;

	*word = on ? *word | bit : *word & ~bit;
}

/* The DDRAM byte that holds a cell of the map. A row's cells are adjacent. */
unsigned int st7920_cell_index(const struct st7920_geometry *geo, unsigned int row,
			       unsigned int column);

#endif
