/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Framebuffer pixels become dots of the glass. */
#ifndef ST7920_CORE_CONVERT_H
#define ST7920_CORE_CONVERT_H

#include "screen.h"

enum st7920_format {
	ST7920_FORMAT_XRGB8888,
	ST7920_FORMAT_RGB565,
	ST7920_FORMAT_R1,
};

/**
 * struct st7920_source - a framebuffer
 * @pixels: its first byte; little-endian, as DRM's formats are
 * @size: of the memory at @pixels
 * @pitch: bytes a row
 * @format: of @pixels
 * @origin: the pixel that appears at the top left of the view
 */
struct st7920_source {
	const u8 *pixels;
	size_t size;
	unsigned int pitch;
	enum st7920_format format;
	struct st7920_point origin;
};

/**
 * enum st7920_rule - when a pixel turns its dot on
 * @ST7920_RULE_BRIGHT: any channel is 0x50 or more, so that blue shows on black
 * @ST7920_RULE_LIGHT: its luminance is 0x80 or more, so that blue shows on white,
 *	and it is not a faint stroke
 * @ST7920_RULE_DITHER: its luminance is above that of a fixed 4x4 pattern
 * @ST7920_RULES: how many there are
 */
enum st7920_rule {
	ST7920_RULE_BRIGHT,
	ST7920_RULE_LIGHT,
	ST7920_RULE_DITHER,
	ST7920_RULES
};

/**
 * struct st7920_tones - counts of pixels
 * @bright: on by ST7920_RULE_BRIGHT
 * @light: on by ST7920_RULE_LIGHT; these are all bright too
 * @shaded: at the end of two small steps in brightness along their row
 * @detail: how many more edges along its rows ST7920_RULE_LIGHT shows than the other
 */
struct st7920_tones {
	u16 bright;
	u16 light;
	u16 shaded;
	s16 detail;
};

/* 16 pixels of a row of the view, as each rule shows them */
struct st7920_strip {
	u16 dots[ST7920_RULES];
	struct st7920_tones tones;
};

/* The largest glass is half of the map. */
#define ST7920_VIEW_STRIPS	(ST7920_MAP_WORDS / 2)

/**
 * struct st7920_frame - the latest frame; starts as zeroes
 * @strips: row by row
 * @tones: the sum over @strips
 * @best: the enum st7920_rule that suits it
 * @present: there is one
 *
 * It is kept under every rule, so that a change of rule needs no pixels and
 * reaches the whole glass at once.
 */
struct st7920_frame {
	struct st7920_strip strips[ST7920_VIEW_STRIPS];
	struct st7920_tones tones;
	u8 best;
	bool present;
};

/*
 * Take in the part of the view from @from up to, but not including, @to, widened
 * to whole strips and cut to the view, and bring the screen's framebuffer plane
 * up to date. Returns 0, or changes nothing and returns -EINVAL if @source does
 * not hold all of that part.
 */
int st7920_convert(struct st7920_screen *screen, struct st7920_frame *frame,
		   const struct st7920_source *source, struct st7920_point from,
		   struct st7920_point to);

/* Fill the framebuffer plane afresh, after a change of the screen's modes. */
void st7920_convert_again(struct st7920_screen *screen, const struct st7920_frame *frame);

/* Whether a console's background of this colour, as 0xRRGGBB, has its dots on */
bool st7920_ground_is_on(u32 colour);

/* 0xRRGGBB for a pixel's value */
u32 st7920_colour_of(enum st7920_format format, u32 value);

#endif
