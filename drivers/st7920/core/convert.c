// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * ST7920_CONVERT_AUTO dithers a frame that is shaded, and gives any other to
 * flat.c. DRM's monochrome helper has a single threshold, packs the bits the
 * other way round, and does not rotate.
 */

#include "convert.h"

#define STRIP_DOTS	16

#define WHITE		0xffffff
#define FLAT_BLACK	st7920_flat_colour(0, 128, 128, false)
#define FLAT_WHITE	st7920_flat_colour(255, 128, 128, true)
#define BRIGHT_LEVEL	0x50	/* just under the console's dark grey */

/*
 * At 128x64, at most 1 pixel in 45 is shaded in a screen full of small smoothed
 * text. In a photograph it is 1 in 4 or more, and about 1 in 10 between the wide
 * margins of an upright video. Between these two limits, a frame is taken for
 * what the last one was.
 */
#define SHADED_FROM	12
#define SHADED_UNTIL	32

/* A frame with less of it in plain shapes than one part in this many is noise or a pattern. */
#define FLAT_FROM	4

/* A selected row differs from its ground by this or more, and a switch that is off by less. */
#define SELECTION_CONTRAST	48

/* When a pixel turns its dot on */
enum rule {
	RULE_BRIGHT,	/* any channel reaches BRIGHT_LEVEL, so that blue shows on black */
	RULE_DITHER,	/* its luminance is above that of a fixed 4x4 pattern */
	RULE_FLAT,	/* as flat.c finds, starting from RULE_BRIGHT */
};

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
	switch (format) {
	case ST7920_FORMAT_XRGB8888:
		return st7920_colour_of(format, read_le32(&row[4 * x]));
	case ST7920_FORMAT_RGB565:
		return st7920_colour_of(format, row[2 * x] | row[2 * x + 1] << 8);
	default:
		return row[x / 8] & (0x80 >> x % 8) ? WHITE : 0;
	}
}

/* ITU-R BT.601 */
static unsigned int luminance(u32 colour)
{
	return (77 * (colour >> 16) + 150 * (colour >> 8 & 0xff) + 29 * (colour & 0xff)) / 256;
}

static unsigned int brightest_channel(u32 colour)
{
	return st7920_max(st7920_max(colour >> 16, colour >> 8 & 0xff), colour & 0xff);
}

/* Of the console's usual backgrounds, black, blue, red and magenta are off. */
bool st7920_ground_is_on(u32 colour)
{
	return luminance(colour) >= BRIGHT_LEVEL;
}

static bool is_close(unsigned int one, unsigned int other, unsigned int most)
{
	return one - other + most <= 2 * most;
}

/*
 * Pale text has small steps too. But its strokes go visibly away from a plain
 * ground and come back to exactly that, as a photograph hardly does.
 */
static struct st7920_strip read_colours(enum st7920_format format, const u8 *row, size_t first,
					struct st7920_pixel *pixels)
{
	unsigned int dots = 0, steps = 0, level = 0, peak = 0, x;
	bool coloured = false, has_left_ground = false, has_stroke = false;
	u32 last = 0, flat = FLAT_BLACK, ground = 0;

	for (x = 0; x < STRIP_DOTS; pixels[x++].colour = flat) {
		u32 colour = read_pixel(format, row, first + x);
		unsigned int last_level = level, last_peak = peak;

		if (colour == last) {
			ground = x ? flat : 0;
			has_left_ground = false;
			continue;
		}

		last = colour;
		level = luminance(colour);
		peak = brightest_channel(colour);
		flat = st7920_flat_colour(level, (256 + (colour & 0xff) - level) / 2,
					  (256 + (colour >> 16) - level) / 2, peak >= BRIGHT_LEVEL);
		coloured |= colour && colour != WHITE;

		/* Luminance alone would take blue on black for a shade. */
		if (level != last_level && is_close(level, last_level, ST7920_SMALL_STEP) && x &&
		    is_close(peak, last_peak, ST7920_SMALL_STEP))
			steps |= BIT(x);
		has_stroke |= has_left_ground && flat == ground;
		has_left_ground |= !is_close(level, st7920_level_of(ground), ST7920_VISIBLE - 1);
	}

	for (x = 0; x < STRIP_DOTS && !coloured; x++)
		dots = dots << 1 | st7920_verdict_on(pixels[x].colour);
	steps = has_stroke ? 0 : steps & (steps >> 1);
	return (struct st7920_strip){ dots, hweight16(steps), coloured };
}

/*
 * The bus waits for this, so black and white in the usual format takes a short cut,
 * two pixels at a time. Returns the dots, or -1 if there is any other colour.
 */
static int read_black_and_white(const u8 *pixels)
{
	const u64 both = 1ULL << 32 | 1;
	u64 coloured = 0, dots = 0;
	unsigned int i;

	if (pixels[0] && pixels[0] != 0xff)
		return -1;

	for (i = 0; i < STRIP_DOTS / 2; i++, pixels += 8) {
		u64 pair = read_le32(pixels) | (u64)read_le32(pixels + 4) << 32;

		coloured |= pair ^ pair >> 1;
		dots = dots << 2 | (pair & both);
	}
	return coloured & (WHITE >> 1) * both ? -1 : (u16)(dots << 1 | dots >> 32);
}

static unsigned int strip_index(const struct st7920_geometry *geo, struct st7920_point at)
{
	return (at.y * st7920_view_width(geo) + at.x) / STRIP_DOTS;
}

static void take_strip(struct st7920_frame *frame, unsigned int index,
		       const struct st7920_source *source, struct st7920_point at)
{
	const u8 *row = source->pixels + (size_t)(source->origin.y + at.y) * source->pitch;
	struct st7920_strip *strip = &frame->strips[index];
	size_t first = source->origin.x + at.x;
	int dots = -1;

	if (source->format == ST7920_FORMAT_XRGB8888)
		dots = read_black_and_white(&row[4 * first]);

	frame->shaded -= strip->shaded;
	frame->coloured -= strip->coloured;
	if (dots >= 0) {
		*strip = (struct st7920_strip){ .dots = dots };
		return;
	}

	*strip = read_colours(source->format, row, first, &frame->pixels[index * STRIP_DOTS]);
	frame->shaded += strip->shaded;
	frame->coloured += strip->coloured;
}

static enum rule rule_in_force(const struct st7920_screen *screen,
			       const struct st7920_frame *frame)
{
	switch (screen->modes.convert) {
	case ST7920_CONVERT_THRESHOLD:
		return RULE_BRIGHT;
	case ST7920_CONVERT_DITHER:
		return RULE_DITHER;
	default:
		/* Every rule leaves black and white as it is, and this one is the quickest. */
		if (!frame->coloured)
			return RULE_BRIGHT;
		return frame->is_photograph ? RULE_DITHER : RULE_FLAT;
	}
}

/* Returns whether the frame was flat enough. Its dots are then in its pixels. */
static bool find_flat_dots(const struct st7920_geometry *geo, struct st7920_frame *frame)
{
	const unsigned int all = geo->width * geo->height;
	const struct st7920_flat picture = {
		.pixels = frame->pixels,
		.width = st7920_view_width(geo),
		.height = st7920_view_height(geo),
		.visible = ST7920_VISIBLE,
		.faintest = ST7920_VISIBLE,
		.strong = SELECTION_CONTRAST,
		.shapes = frame->shapes,
	};
	struct st7920_pixel *pixel = frame->pixels;
	const struct st7920_strip *strip;
	unsigned int x;

	for (strip = frame->strips; pixel < frame->pixels + all; strip++, pixel += STRIP_DOTS) {
		const unsigned int dots = strip->dots;

		if (strip->coloured) {
			for (x = 0; x < STRIP_DOTS; x++)
				st7920_flat_prepare(&pixel[x]);
			continue;
		}
		for (x = 0; x < STRIP_DOTS; x++) {
			pixel[x].colour = dots << x & 0x8000 ? FLAT_WHITE : FLAT_BLACK;
			st7920_flat_prepare(&pixel[x]);
		}
	}
	return st7920_flat_to_dots(&picture, all / FLAT_FROM);
}

static u16 dots_of(const struct st7920_pixel *pixel, const struct st7920_shape *shapes,
		   enum rule rule, unsigned int y)
{
	static const u8 bayer[4][4] = {
		{  0,  8,  2, 10 },
		{ 12,  4, 14,  6 },
		{  3, 11,  1,  9 },
		{ 15,  7, 13,  5 },
	};
	const u8 *ranks = bayer[y % 4];
	unsigned int dots = 0, x;

	for (x = 0; x < STRIP_DOTS && rule == RULE_BRIGHT; x++)
		dots = dots << 1 | st7920_verdict_on(pixel[x].colour);
	for (x = 0; x < STRIP_DOTS && rule == RULE_DITHER; x++)
		dots = dots << 1 | (st7920_level_of(pixel[x].colour) >= 16 * ranks[x % 4] + 8);
	for (x = 0; x < STRIP_DOTS && rule == RULE_FLAT; x++)
		dots = dots << 1 | st7920_flat_dot(shapes, &pixel[x]);
	return dots;
}

static void put_turned(struct st7920_screen *screen, struct st7920_point at, unsigned int dots)
{
	unsigned int x;

	for (x = STRIP_DOTS; x--; dots >>= 1) {
		struct st7920_point dot = st7920_view_to_map(&screen->geo, at.x + x, at.y);

		st7920_put_pixel(&screen->geo, screen->framebuffer, dot.x, dot.y, dots & 1);
	}
}

static void show(struct st7920_screen *screen, const struct st7920_frame *frame,
		 enum rule rule, struct st7920_point from, struct st7920_point to)
{
	const struct st7920_geometry geo = screen->geo;
	u16 flip = screen->modes.invert && frame->present ? 0xffff : 0;
	struct st7920_point at;

	for (at.y = from.y; at.y < to.y; at.y++) {
		for (at.x = from.x; at.x < to.x; at.x += STRIP_DOTS) {
			unsigned int index = strip_index(&geo, at);
			u16 dots = frame->strips[index].dots;

			if (frame->strips[index].coloured || rule == RULE_FLAT)
				dots = dots_of(&frame->pixels[index * STRIP_DOTS], frame->shapes,
					       rule, at.y);
			dots ^= flip;

			if (geo.rotation)
				put_turned(screen, at, dots);
			else
				screen->framebuffer[st7920_pixel_word(&geo, at.x, at.y)] = dots;
		}
	}
}

void st7920_convert_again(struct st7920_screen *screen, struct st7920_frame *frame)
{
	struct st7920_point to = { st7920_view_width(&screen->geo),
				   st7920_view_height(&screen->geo) };
	enum rule rule = rule_in_force(screen, frame);

	if (rule == RULE_FLAT && !find_flat_dots(&screen->geo, frame))
		rule = frame->shaded >= to.x * to.y / SHADED_UNTIL ? RULE_DITHER : RULE_BRIGHT;
	show(screen, frame, rule, (struct st7920_point){ 0, 0 }, to);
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

int st7920_convert(struct st7920_screen *screen, struct st7920_frame *frame,
		   const struct st7920_source *source, struct st7920_point from,
		   struct st7920_point to)
{
	const struct st7920_geometry geo = screen->geo;
	enum rule before = rule_in_force(screen, frame);
	struct st7920_point at;

	from.x -= from.x % STRIP_DOTS;
	to.x = DIV_ROUND_UP(st7920_min(to.x, st7920_view_width(&geo)), STRIP_DOTS) * STRIP_DOTS;
	to.y = st7920_min(to.y, st7920_view_height(&geo));
	if (from.x >= to.x || from.y >= to.y)
		return 0;
	if (!reaches(source, to))
		return -EINVAL;

	for (at.y = from.y; at.y < to.y; at.y++)
		for (at.x = from.x; at.x < to.x; at.x += STRIP_DOTS)
			take_strip(frame, strip_index(&geo, at), source, at);

	frame->present = true;
	frame->is_photograph = frame->shaded >= geo.width * geo.height /
			       (frame->is_photograph ? SHADED_UNTIL : SHADED_FROM);

	/* In a flat frame, one pixel can change what a whole shape lies on. */
	if (rule_in_force(screen, frame) == before && before != RULE_FLAT)
		show(screen, frame, before, from, to);
	else
		st7920_convert_again(screen, frame);
	return 0;
}
