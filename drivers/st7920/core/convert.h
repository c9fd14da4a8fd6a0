/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Framebuffer pixels become dots of the display. */
#ifndef ST7920_CORE_CONVERT_H
#define ST7920_CORE_CONVERT_H

#include "dots.h"
#include "screen.h"

enum st7920_format {
	ST7920_FORMAT_XRGB8888,
	ST7920_FORMAT_RGB565,
	ST7920_FORMAT_R1,
};

/* A framebuffer */
struct st7920_source {
	const u8 *pixels;		/* little-endian, as DRM's formats are */
	size_t size;			/* of the memory at @pixels */
	unsigned int pitch;		/* bytes a row */
	enum st7920_format format;
	struct st7920_point origin;	/* the pixel that appears at the top left of the view */
};

/* The largest display is half of the map. */
#define ST7920_VIEW_STRIPS	(ST7920_MAP_WORDS / 2)

/*
 * The latest frame, kept so that a change of method needs no source. A strip is 16 pixels
 * of a row of the view. Those of a strip with no colour may be out of date in @pixels.
 */
struct st7920_frame {
	u16 plane[ST7920_MAP_WORDS];	/* the dots, laid out as a screen's are */
	int strips[ST7920_VIEW_STRIPS];	/* a bit for each white pixel, or -1 if any is coloured */
	u16 coloured;			/* how many of @strips are -1 */
	bool present;
	u32 background;
	struct st7920_pixel pixels[16 * ST7920_VIEW_STRIPS];
};

/* No frame. Zeroed memory is that too. */
static inline void st7920_frame_clear(struct st7920_frame *frame)
{
	memset(frame, 0, offsetof(struct st7920_frame, pixels));
}

/*
 * Take in the part of the view from @from up to, but not including, @to, widened
 * to whole strips and cut to the view, and find the dots by @method. Returns 0, or
 * changes nothing and returns -EINVAL if @source does not hold all of that part.
 */
int st7920_convert(struct st7920_frame *frame, const struct st7920_geometry *geo, u8 method,
		   const struct st7920_source *source, struct st7920_point from,
		   struct st7920_point to);

/* Find all the dots afresh, after a change of @method. */
void st7920_convert_again(struct st7920_frame *frame, const struct st7920_geometry *geo, u8 method);

/* Copy the dots to the screen's framebuffer plane. Only this needs the screen, and it is quick. */
void st7920_show_frame(struct st7920_screen *screen, const struct st7920_frame *frame);

/* Whether a console's background of this colour, as 0xRRGGBB, has its dots on */
bool st7920_ground_is_on(u32 colour);

/* 0xRRGGBB for a pixel's value */
u32 st7920_colour_of(enum st7920_format format, u32 value);

#endif
