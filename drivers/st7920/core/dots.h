/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rules by which colours become dots: for the module's frames, Python's, and files. */
#ifndef ST7920_CORE_DOTS_H
#define ST7920_CORE_DOTS_H

#include "base.h"

#define ST7920_VISIBLE	13	/* the least difference in level that must show */
#define ST7920_STRONG	104	/* in one channel: more than a slider's track, less than a button */
#define ST7920_BRIGHT	0x50	/* just under the console's dark grey */
#define ST7920_DOT	1	/* the result, in a pixel's flags */

/* One pixel while it becomes a dot */
struct st7920_pixel {
	u32 colour;		/* from st7920_with_level(). It is all that the caller sets. */
	u32 ground;		/* the colour that it lies on */
	u8 cost;		/* of the way to a patch of that colour */
	u8 strength;		/* how far @colour is from @ground */
	signed char votes;	/* for the shading of a cell, in the cell's first pixel */
	u8 flags;
};

struct st7920_picture {
	struct st7920_pixel *pixels;	/* row by row */
	unsigned int width;
	unsigned int height;
	u32 background;			/* as the last frame left it; at first, black */
	unsigned int visible;		/* ST7920_VISIBLE, or more if there is noise */
	unsigned int faintest;		/* the same for a thin line, which shrinking makes faint */
	unsigned int strong;		/* ST7920_STRONG, or less to fill more shapes */
	bool is_drawing;		/* so it has no photograph, and its ink may have details */
};

#define ST7920_FRAME(pixels, width, height, background) \
	{ pixels, width, height, background, ST7920_VISIBLE, ST7920_VISIBLE, ST7920_STRONG, false }

/* 0xRRGGBB, with its luminance by ITU-R BT.601 on top, so that lighter colours are greater */
static inline u32 st7920_with_level(u32 rgb)
{
	return (77 * (rgb >> 16) + 150 * (rgb >> 8 & 0xff) + 29 * (rgb & 0xff)) / 256 << 24 | rgb;
}

static inline unsigned int st7920_level_of(u32 colour)
{
	return colour >> 24;
}

/*
 * By any ST7920_CONVERT_*. The threshold takes any channel, so that blue shows on black.
 * The dither has a fixed pattern, so that what stands still is not sent again.
 */
static inline bool st7920_dot(u8 method, const struct st7920_pixel *pixel, u32 x, u32 y)
{
	static const u8 bayer[] = { 0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5 };
	u32 colour = pixel->colour;

	if (method == ST7920_CONVERT_AUTO)
		return pixel->flags & ST7920_DOT;
	if (method == ST7920_CONVERT_DITHER)
		return st7920_level_of(colour) >= 16U * bayer[y % 4 * 4 + x % 4] + 8;
	return st7920_max(st7920_max(colour >> 16 & 0xff, colour >> 8 & 0xff), colour & 0xff) >=
	       ST7920_BRIGHT;
}

/*
 * Do the work of ST7920_CONVERT_AUTO, which leaves black and white as it is, and bring
 * @picture->background up to date. Returns how many pixels lie in shaded places.
 */
unsigned int st7920_find_dots(struct st7920_picture *picture);

#endif
