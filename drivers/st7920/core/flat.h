/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The dots for a flat picture: text, widgets, a plot or an icon. For frames and for files. */
#ifndef ST7920_CORE_FLAT_H
#define ST7920_CORE_FLAT_H

#include "base.h"

/* The least difference in level that must show, in a picture with no noise */
#define ST7920_VISIBLE		14

/* Any more count as marks. */
#define ST7920_MAX_SHAPES	255

/* A photograph is told by its pixels that end two steps of at most this size. */
#define ST7920_SMALL_STEP	23

/**
 * struct st7920_pixel - one pixel while it becomes a dot
 * @colour: from st7920_flat_colour()
 * @listed: an entry of a list of other pixels
 * @ground: the colour that it lies on, and that shape's number
 * @strength: how far @colour is from @ground
 * @peak: what a mark near here must stand out against: most marks, and contrary ones
 * @flags: ST7920_FLIPPED, and flat.c's own
 *
 * The caller sets @colour. The rest must be zero, or as st7920_flat_prepare() leaves it.
 */
struct st7920_pixel {
	u32 colour;
	u32 listed;
	u32 ground;
	u8 strength;
	u8 peak[2];
	u8 flags;
};

static inline void st7920_flat_prepare(struct st7920_pixel *pixel)
{
	pixel->ground = 0;
	pixel->strength = 0;
	pixel->peak[0] = 0;
	pixel->peak[1] = 0;
	pixel->flags = 0;
}

/* The dot is not that of the pixel's ground. */
#define ST7920_FLIPPED		1

/**
 * struct st7920_shape - a patch of one colour, or of a gentle gradient
 * @parent: its greatest neighbour, if that is greater than it
 * @colour: of its first pixel
 * @area: in pixels
 * @rim: how long its border is with @parent, and with whatever has that colour
 * @rank: how great it is
 * @contrast: the highest step from @parent
 * @is_track: see st7920_note_neighbour()
 * @at_border: of the picture
 * @decided: @on is known
 * @on: its dots
 */
struct st7920_shape {
	struct st7920_shape *parent;
	u32 colour;
	u32 area;
	u32 rim;
	u32 rank;
	u32 contrast;
	bool is_track;
	bool at_border;
	bool decided;
	bool on;
};

/**
 * struct st7920_flat - a picture of fewer than 2^27 pixels
 * @pixels: row by row
 * @width: at least 1
 * @height: at least 1
 * @visible: the least difference in level that must show
 * @faintest: the same for a thin line, which shrinking makes faint
 * @strong: a wide shape that differs less than this from its parent is only outlined
 * @shapes: room to work in, for ST7920_MAX_SHAPES and one more
 */
struct st7920_flat {
	struct st7920_pixel *pixels;
	unsigned int width;
	unsigned int height;
	unsigned int visible;
	unsigned int faintest;
	unsigned int strong;
	struct st7920_shape *shapes;
};

/*
 * @level is from 0 to 255, and a higher one leans to on. @blue and @red are the
 * colour differences, as in JPEG, with 128 for none. @on is the threshold's verdict.
 */
static inline u32 st7920_flat_colour(u32 level, u32 blue, u32 red, bool on)
{
	return (u32)on << 24 | level << 16 | blue << 8 | red;
}

static inline int st7920_level_of(u32 colour)
{
	return colour >> 16 & 0xff;
}

static inline bool st7920_verdict_on(u32 colour)
{
	return colour >> 24;
}

/*
 * Unless @least_area is 0, it gives up and returns false for a picture that has
 * fewer pixels than that in shapes, or too many shapes.
 */
bool st7920_flat_to_dots(const struct st7920_flat *picture, u32 least_area);

/* The result */
static inline bool st7920_flat_dot(const struct st7920_shape *shapes,
				   const struct st7920_pixel *pixel)
{
	return shapes[pixel->ground >> 24].on ^ (pixel->flags & ST7920_FLIPPED);
}

#endif
