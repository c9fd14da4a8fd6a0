/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Framebuffer pixels become dots of the glass. */
#ifndef ST7920_CORE_CONVERT_H
#define ST7920_CORE_CONVERT_H

#include "geometry.h"

enum st7920_format {
	ST7920_FORMAT_XRGB8888,
	ST7920_FORMAT_RGB565,
	ST7920_FORMAT_R1,
};

/*
 * A dot is on when its brightest channel reaches this. Going by luminance would
 * lose the console's blue and red, and a higher figure its dark grey.
 */
#define ST7920_THRESHOLD	0x50

/**
 * struct st7920_source - a framebuffer, and how to take it
 * @pixels: its first byte; little-endian, as DRM's formats are
 * @pitch: bytes a row
 * @format: of @pixels
 * @origin: the pixel that appears at the top left of the view
 * @dither: ordered dither by luminance, in place of the threshold
 * @invert: dark is on
 */
struct st7920_source {
	const u8 *pixels;
	unsigned int pitch;
	enum st7920_format format;
	struct st7920_point origin;
	bool dither;
	bool invert;
};

/* Convert the part of the view from @from up to, but not including, @to. */
void st7920_convert(u16 *plane, const struct st7920_geometry *geo,
		    const struct st7920_source *source, struct st7920_point from,
		    struct st7920_point to);

#endif
