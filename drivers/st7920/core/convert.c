// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * dots.c has the rules. DRM's monochrome helper has a single threshold, packs the
 * bits the other way round, and does not rotate.
 */

#include "convert.h"

#define STRIP_DOTS	16
#define COLOURED	-1
#define WHITE		0xffffff

u32 st7920_colour_of(enum st7920_format format, u32 value)
{
	if (format != ST7920_FORMAT_RGB565)
		return value & WHITE;

	return (value >> 11 & 31) * 255 / 31 << 16 | (value >> 5 & 63) * 255 / 63 << 8 |
	       (value & 31) * 255 / 31;
}

static inline u32 read_le32(const u8 *at)
{
	return at[0] | at[1] << 8 | at[2] << 16 | (u32)at[3] << 24;
}

static inline u32 read_pixel(enum st7920_format format, const u8 *row, size_t x)
{
	if (format == ST7920_FORMAT_XRGB8888)
		return st7920_colour_of(format, read_le32(&row[4 * x]));
	if (format == ST7920_FORMAT_RGB565)
		return st7920_colour_of(format, row[2 * x] | row[2 * x + 1] << 8);
	return row[x / 8] & (0x80 >> x % 8) ? WHITE : 0;
}

/* Of the console's usual backgrounds, black, blue, red and magenta are off. */
bool st7920_ground_is_on(u32 colour)
{
	return st7920_level_of(st7920_with_level(colour)) >= ST7920_BRIGHT;
}

/* Returns the strip's dots, or COLOURED. */
static __always_inline int read_colours(enum st7920_format format, const u8 *row, size_t first,
					struct st7920_pixel *pixels)
{
	u32 last = 0, colour = 0, dots = 0;
	bool coloured = false;
	unsigned int x;

	for (x = 0; x < STRIP_DOTS; pixels[x++].colour = colour) {
		u32 rgb = read_pixel(format, row, first + x);

		if (rgb != last) {
			last = rgb;
			colour = st7920_with_level(rgb);
			coloured |= rgb && rgb != WHITE;
		}
	}
	for (x = 0; x < STRIP_DOTS && !coloured; x++)
		dots = dots << 1 | (pixels[x].colour & 1);
	return coloured ? COLOURED : (int)dots;
}

/*
 * The bus waits for this, so black and white in the usual format takes a short cut,
 * two pixels at a time. Returns the strip's dots, or COLOURED.
 */
static int read_black_and_white(const u8 *pixels)
{
	const u64 both = 1ULL << 32 | 1;
	u64 coloured = 0, dots = 0;
	unsigned int i;

	if (pixels[0] && pixels[0] != 0xff)
		return COLOURED;

#pragma GCC unroll 8
	for (i = 0; i < STRIP_DOTS / 2; i++, pixels += 8) {
		u64 pair = read_le32(pixels) | (u64)read_le32(pixels + 4) << 32;

		coloured |= pair ^ pair >> 1;
		dots = dots << 2 | (pair & both);
	}
	return coloured & (WHITE >> 1) * both ? COLOURED : (u16)(dots << 1 | dots >> 32);
}

static unsigned int strip_index(const struct st7920_geometry *geo, struct st7920_point at)
{
	return (at.y * st7920_view_width(geo) + at.x) / STRIP_DOTS;
}

static void take_strip(struct st7920_frame *frame, unsigned int index,
		       const struct st7920_source *source, struct st7920_point at)
{
	const u8 *row = source->pixels + (size_t)(source->origin.y + at.y) * source->pitch;
	struct st7920_pixel *pixels = &frame->pixels[index * STRIP_DOTS];
	size_t first = source->origin.x + at.x;
	bool is_usual = source->format == ST7920_FORMAT_XRGB8888;
	int dots = is_usual ? read_black_and_white(&row[4 * first]) :
			      read_colours(source->format, row, first, pixels);

	if (is_usual && dots == COLOURED)
		read_colours(ST7920_FORMAT_XRGB8888, row, first, pixels);
	frame->coloured += (dots == COLOURED) - (frame->strips[index] == COLOURED);
	frame->strips[index] = dots;
}

/* Every method leaves black and white as it is, so a frame with no colour needs none. */
static bool needs_neighbours(const struct st7920_frame *frame, u8 method)
{
	return method == ST7920_CONVERT_AUTO && frame->coloured;
}

static void put_strip(struct st7920_frame *frame, const struct st7920_geometry *geo,
		      struct st7920_point at, unsigned int dots)
{
	unsigned int x;

	if (!geo->rotation) {
		frame->plane[st7920_pixel_word(geo, at.x, at.y)] = dots;
		return;
	}
	for (x = STRIP_DOTS; x--; dots >>= 1) {
		struct st7920_point dot = st7920_view_to_map(geo, at.x + x, at.y);

		st7920_put_pixel(geo, frame->plane, dot.x, dot.y, dots & 1);
	}
}

static __always_inline unsigned int dots_of(const struct st7920_frame *frame, unsigned int index,
					    u8 method, unsigned int y)
{
	const struct st7920_pixel *pixels = &frame->pixels[index * STRIP_DOTS];
	unsigned int dots = 0, x;

	for (x = 0; x < STRIP_DOTS; x++)
		dots = dots << 1 | st7920_dot(method, &pixels[x], x, y);
	return dots;
}

static void put_dots(struct st7920_frame *frame, const struct st7920_geometry geo, u8 method,
		     struct st7920_point from, struct st7920_point to)
{
	bool is_found = needs_neighbours(frame, method);
	struct st7920_point at;

	for (at.y = from.y; at.y < to.y; at.y++) {
		for (at.x = from.x; at.x < to.x; at.x += STRIP_DOTS) {
			unsigned int index = strip_index(&geo, at);
			int dots = frame->strips[index];

			if (is_found)
				dots = dots_of(frame, index, ST7920_CONVERT_AUTO, at.y);
			else if (dots == COLOURED)
				dots = dots_of(frame, index, method, at.y);
			put_strip(frame, &geo, at, dots);
		}
	}
}

void st7920_convert_again(struct st7920_frame *frame, const struct st7920_geometry *geo, u8 method)
{
	struct st7920_point to = { st7920_view_width(geo), st7920_view_height(geo) };
	struct st7920_picture picture = ST7920_FRAME(frame->pixels, to.x, to.y, frame->background);
	unsigned int index, x;

	if (needs_neighbours(frame, method)) {
		for (index = 0; index < to.x * to.y / STRIP_DOTS; index++)
			for (x = 0; x < STRIP_DOTS && frame->strips[index] != COLOURED; x++)
				frame->pixels[index * STRIP_DOTS + x].colour =
					frame->strips[index] << x & 0x8000 ? ~0U : 0;
		st7920_find_dots(&picture);
		frame->background = picture.background;
	}
	put_dots(frame, *geo, method, (struct st7920_point){ 0, 0 }, to);
}

void st7920_show_frame(struct st7920_screen *screen, const struct st7920_frame *frame)
{
	const struct st7920_geometry geo = screen->geo;
	bool is_inverted = screen->modes.invert && frame->present;
	unsigned int x, y;

	memcpy(screen->framebuffer, frame->plane, sizeof(frame->plane));
	for (y = 0; y < geo.height && is_inverted; y++)
		for (x = 0; x < geo.width; x += STRIP_DOTS)
			screen->framebuffer[st7920_pixel_word(&geo, x, y)] ^= 0xffff;
}

/* Whether @source has every pixel of the view before @to, which is not 0 in either direction */
static bool reaches(const struct st7920_source *source, struct st7920_point to)
{
	u64 bits = source->format == ST7920_FORMAT_XRGB8888 ? 32 :
		   source->format == ST7920_FORMAT_RGB565 ? 16 : 1;

	/* DRM's coordinates have 16 bits, and then no sum here or in take_strip() wraps. */
	if (source->origin.x > 0xffff || source->origin.y > 0xffff)
		return false;

	return (u64)(source->origin.y + to.y - 1) * source->pitch +
	       ((source->origin.x + to.x) * bits + 7) / 8 <= source->size;
}

int st7920_convert(struct st7920_frame *frame, const struct st7920_geometry *geo, u8 method,
		   const struct st7920_source *source, struct st7920_point from,
		   struct st7920_point to)
{
	bool needed_neighbours = needs_neighbours(frame, method);
	struct st7920_point at;
	unsigned int index;

	from.x -= from.x % STRIP_DOTS;
	to.x = DIV_ROUND_UP(st7920_min(to.x, st7920_view_width(geo)), STRIP_DOTS) * STRIP_DOTS;
	to.y = st7920_min(to.y, st7920_view_height(geo));
	if (from.x >= to.x || from.y >= to.y)
		return 0;
	if (!reaches(source, to))
		return -EINVAL;

	for (at.y = from.y; at.y < to.y; at.y++)
		for (at.x = from.x, index = strip_index(geo, at); at.x < to.x; at.x += STRIP_DOTS)
			take_strip(frame, index++, source, at);
	frame->present = true;

	if (needed_neighbours || needs_neighbours(frame, method))
		st7920_convert_again(frame, geo, method);
	else
		put_dots(frame, *geo, method, from, to);
	return 0;
}
