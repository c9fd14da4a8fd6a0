// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * No one rule suits every picture, so ST7920_CONVERT_AUTO chooses one for each
 * frame. DRM's monochrome helper has a single threshold, packs the bits the
 * other way round, and does not rotate.
 */

#include "convert.h"

#define STRIP_DOTS	16

#define WHITE		0xffffff
#define BRIGHT_LEVEL	0x50	/* just under the console's dark grey */
#define LIGHT_LEVEL	0x80	/* where smoothed text keeps the weight of its strokes */
#define PALE_LEVEL	0xa8	/* just under the console's light grey */
#define SMALL_STEP	23

/*
 * At 128x64, at most 1 pixel in 45 is shaded in a screen full of small smoothed
 * text. In a photograph it is 1 in 4 or more, and about 1 in 10 between the wide
 * margins of an upright video. A frame between these two limits changes nothing.
 */
#define PHOTOGRAPH_FROM		12
#define PHOTOGRAPH_UNTIL	32

/* In choosing a threshold, an edge counts for this many pixels. */
#define EDGE_WEIGHT		8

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

static bool is_close(unsigned int one, unsigned int other)
{
	return one <= other + SMALL_STEP && other <= one + SMALL_STEP;
}

/*
 * A stroke that is thinner than a pixel, or lies between two, may have no pixel
 * dark enough. It is then one or two that are light but not pale, between pale
 * ones. What lies beyond the strip is taken for pale.
 */
static u16 faint_strokes(u16 light, u16 pale)
{
	u16 pale_before = pale >> 1 | 0x8000;
	u16 pale_after = pale << 1 | 1;
	u16 first = light & ~pale & pale_before;
	u16 last = light & ~pale & pale_after;

	return (first & last) | (first & (last << 1)) | (last & (first >> 1));
}

static int count_edges(u16 dots)
{
	return hweight16((dots ^ (dots >> 1)) & 0x7fff);
}

static struct st7920_strip read_colours(enum st7920_format format, const u8 *row, size_t first,
					unsigned int y)
{
	static const u8 bayer[4][4] = {
		{  0,  8,  2, 10 },
		{ 12,  4, 14,  6 },
		{  3, 11,  1,  9 },
		{ 15,  7, 13,  5 },
	};
	unsigned int bright = 0, light = 0, pale = 0, dither = 0, steps = 0, x;
	unsigned int last_level = 0, last_peak = 0;

	for (x = 0; x < STRIP_DOTS; x++) {
		u32 colour = read_pixel(format, row, first + x);
		unsigned int level = luminance(colour);
		unsigned int peak = brightest_channel(colour);

		bright = bright << 1 | (peak >= BRIGHT_LEVEL);
		light = light << 1 | (level >= LIGHT_LEVEL);
		pale = pale << 1 | (level >= PALE_LEVEL);
		dither = dither << 1 | (level >= 16U * bayer[y % 4][x % 4] + 8);

		/* Luminance alone would take blue on black for a shade. */
		steps = steps << 1 | (x && level != last_level && is_close(level, last_level) &&
				      is_close(peak, last_peak));
		last_level = level;
		last_peak = peak;
	}

	light &= ~faint_strokes(light, pale);
	return (struct st7920_strip){
		{ bright, light, dither },
		{ hweight16(bright), hweight16(light), hweight16(steps & (steps >> 1)),
		  count_edges(light) - count_edges(bright) },
	};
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

	for (i = 0; i < STRIP_DOTS / 2; i++, pixels += 8) {
		u64 pair = read_le32(pixels) | (u64)read_le32(pixels + 4) << 32;

		coloured |= pair ^ pair >> 1;
		dots = dots << 2 | (pair & both);
	}
	return coloured & (WHITE >> 1) * both ? -1 : (u16)(dots << 1 | dots >> 32);
}

static struct st7920_strip read_strip(enum st7920_format format, const u8 *row, size_t first,
				      unsigned int y)
{
	int dots = format == ST7920_FORMAT_XRGB8888 ? read_black_and_white(&row[4 * first]) : -1;
	unsigned int count;

	if (dots < 0)
		return read_colours(format, row, first, y);

	count = hweight16(dots);
	return (struct st7920_strip){ { dots, dots, dots }, { count, count, 0, 0 } };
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
	struct st7920_tones old = strip->tones;

	*strip = read_strip(source->format, row, source->origin.x + at.x, at.y);
	frame->tones.bright += strip->tones.bright - old.bright;
	frame->tones.light += strip->tones.light - old.light;
	frame->tones.shaded += strip->tones.shaded - old.shaded;
	frame->tones.detail += strip->tones.detail - old.detail;
}

/*
 * The two thresholds differ only on mid-tones, which should stand out from what is
 * around them: off among light pixels, and on among dark ones. Where the ground is
 * itself a mid-tone, the edges of the text on it decide. The way back takes more
 * than a blinking cursor, so that a frame near the balance is steady.
 */
static enum st7920_rule best_rule(const struct st7920_frame *frame, int pixels)
{
	int limit = frame->best == ST7920_RULE_DITHER ? PHOTOGRAPH_UNTIL : PHOTOGRAPH_FROM;
	int dark = pixels - frame->tones.bright;
	int light = frame->tones.light;
	int lead = light - dark + EDGE_WEIGHT * frame->tones.detail;

	if (frame->tones.shaded * limit >= pixels)
		return ST7920_RULE_DITHER;
	/* With no mid-tones there is nothing to keep steady, so the next frame starts afresh. */
	if (dark + light == pixels)
		return ST7920_RULE_BRIGHT;

	if (frame->best == ST7920_RULE_LIGHT)
		lead += light / 2 + pixels / 16;
	return lead > 0 ? ST7920_RULE_LIGHT : ST7920_RULE_BRIGHT;
}

static enum st7920_rule rule_in_force(const struct st7920_screen *screen,
				      const struct st7920_frame *frame)
{
	switch (screen->modes.convert) {
	case ST7920_CONVERT_THRESHOLD:
		return ST7920_RULE_BRIGHT;
	case ST7920_CONVERT_DITHER:
		return ST7920_RULE_DITHER;
	default:
		return (enum st7920_rule)frame->best;
	}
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
		 struct st7920_point from, struct st7920_point to)
{
	const struct st7920_geometry geo = screen->geo;
	enum st7920_rule rule = rule_in_force(screen, frame);
	u16 flip = screen->modes.invert && frame->present ? 0xffff : 0;
	struct st7920_point at;

	for (at.y = from.y; at.y < to.y; at.y++) {
		for (at.x = from.x; at.x < to.x; at.x += STRIP_DOTS) {
			u16 dots = frame->strips[strip_index(&geo, at)].dots[rule] ^ flip;

			if (geo.rotation)
				put_turned(screen, at, dots);
			else
				screen->framebuffer[st7920_pixel_word(&geo, at.x, at.y)] = dots;
		}
	}
}

void st7920_convert_again(struct st7920_screen *screen, const struct st7920_frame *frame)
{
	struct st7920_point to = { st7920_view_width(&screen->geo),
				   st7920_view_height(&screen->geo) };

	show(screen, frame, (struct st7920_point){ 0, 0 }, to);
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
	enum st7920_rule before = rule_in_force(screen, frame);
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
	frame->best = best_rule(frame, geo.width * geo.height);

	if (rule_in_force(screen, frame) == before)
		show(screen, frame, from, to);
	else
		st7920_convert_again(screen, frame);
	return 0;
}
