// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * DRM's monochrome helper will not do: it goes by luminance, packs the bits the
 * other way round, and neither rotates nor dithers.
 */

#include "convert.h"

struct colour {
	u8 red;
	u8 green;
	u8 blue;
};

static inline struct colour read_pixel(enum st7920_format format, const u8 *row, unsigned int x)
{
	unsigned int value;

	switch (format) {
	case ST7920_FORMAT_XRGB8888:
		return (struct colour){ row[4 * x + 2], row[4 * x + 1], row[4 * x] };
	case ST7920_FORMAT_RGB565:
		value = row[2 * x] | row[2 * x + 1] << 8;
		return (struct colour){ (value >> 11) * 255 / 31, (value >> 5 & 63) * 255 / 63,
					(value & 31) * 255 / 31 };
	default:
		value = row[x / 8] & (0x80 >> x % 8) ? 255 : 0;
		return (struct colour){ value, value, value };
	}
}

static bool above_threshold(struct colour c)
{
	return c.red >= ST7920_THRESHOLD || c.green >= ST7920_THRESHOLD ||
	       c.blue >= ST7920_THRESHOLD;
}

static bool above_dither(struct colour c, unsigned int x, unsigned int y)
{
	static const u8 bayer[4][4] = {
		{  0,  8,  2, 10 },
		{ 12,  4, 14,  6 },
		{  3, 11,  1,  9 },
		{ 15,  7, 13,  5 },
	};
	/* ITU-R BT.601 */
	unsigned int luminance = (77 * c.red + 150 * c.green + 29 * c.blue) / 256;

	return luminance >= 16U * bayer[y % 4][x % 4] + 8;
}

void st7920_convert(u16 *plane, const struct st7920_geometry *geo,
		    const struct st7920_source *source, struct st7920_point from,
		    struct st7920_point to)
{
	/* Copies, so that the compiler knows that storing a dot changes neither */
	const struct st7920_geometry panel = *geo;
	const struct st7920_source src = *source;
	unsigned int x, y;

	for (y = from.y; y < to.y; y++) {
		const u8 *row = src.pixels + (size_t)(src.origin.y + y) * src.pitch;

		for (x = from.x; x < to.x; x++) {
			struct colour c = read_pixel(src.format, row, src.origin.x + x);
			bool bright = src.dither ? above_dither(c, x, y) : above_threshold(c);
			struct st7920_point at = st7920_view_to_map(&panel, x, y);

			st7920_put_pixel(&panel, plane, at.x, at.y, bright != src.invert);
		}
	}
}
