// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * DRM's monochrome helper will not do: it goes by luminance, packs the bits the
 * other way round, and neither rotates nor dithers.
 */

#include "convert.h"

#define WORD_DOTS	16

struct colour {
	u8 red;
	u8 green;
	u8 blue;
};

static inline struct colour read_pixel(enum st7920_format format, const u8 *row, size_t x)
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
	return st7920_max(st7920_max(c.red, c.green), c.blue) >= ST7920_THRESHOLD;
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

/* One bit for each of @count pixels of a row of the view, the last in bit 0 */
static inline unsigned int read_dots(const struct st7920_source *source, enum st7920_format format,
				     bool dither, struct st7920_point at, unsigned int count)
{
	const u8 *row = source->pixels + (size_t)(source->origin.y + at.y) * source->pitch;
	unsigned int dots = 0;
	size_t x;

	for (x = at.x; x < at.x + count; x++) {
		struct colour c = read_pixel(format, row, source->origin.x + x);

		dots = dots << 1 | (dither ? above_dither(c, x, at.y) : above_threshold(c));
	}
	return source->invert ? ~dots : dots;
}

static void put_dots(u16 *plane, const struct st7920_geometry *geo, struct st7920_point at,
		     unsigned int count, unsigned int dots)
{
	if (count == WORD_DOTS && !geo->rotation) {
		plane[st7920_pixel_word(geo, at.x, at.y)] = dots;
		return;
	}

	for (; count--; dots >>= 1) {
		struct st7920_point dot = st7920_view_to_map(geo, at.x + count, at.y);

		st7920_put_pixel(geo, plane, dot.x, dot.y, dots & 1);
	}
}

void st7920_convert(u16 *plane, const struct st7920_geometry *geo,
		    const struct st7920_source *source, struct st7920_point from,
		    struct st7920_point to)
{
	struct st7920_point at;
	unsigned int count, dots;

	for (at.y = from.y; at.y < to.y; at.y++) {
		for (at.x = from.x; at.x < to.x; at.x += count) {
			count = st7920_min(WORD_DOTS - at.x % WORD_DOTS, to.x - at.x);

			/* The bus waits for this, so the usual case gets a loop of its own. */
			if (source->format == ST7920_FORMAT_XRGB8888 && !source->dither)
				dots = read_dots(source, ST7920_FORMAT_XRGB8888, false, at, count);
			else
				dots = read_dots(source, source->format, source->dither, at, count);
			put_dots(plane, geo, at, count, dots);
		}
	}
}
