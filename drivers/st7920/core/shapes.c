// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The shapes of a flat picture: where they are, and which have their dots on. See flat.c. */

#include "shapes.h"

/* Of the square that a shape has room for */
#define LEAST_SIDE	3

/* Between these, and in any bright colour below them, the threshold's verdict is in doubt. */
#define DARK_LEVEL	0x58
#define PALE_LEVEL	0xa8	/* just under the console's light grey */

/* A stroke's rim is at least this many times its width. */
#define STROKE_LENGTH	10

/* A run's place and length share 32 bits. */
#define LONGEST_RUN	32

/* Outranks any size */
#define BACKGROUND_RANK	BIT(30)

static bool is_definite(u32 colour)
{
	int level = st7920_level_of(colour);

	return st7920_verdict_on(colour) ? level >= PALE_LEVEL : level < DARK_LEVEL;
}

/* Two shades of one smooth surface must not differ visibly, so each keeps within half of that. */
static inline bool is_free(const struct st7920_flat *picture, const struct st7920_pixel *pixel,
			   u32 colour)
{
	return !pixel->ground &&
	       (pixel->colour == colour || 2 * distance(pixel->colour, colour) < picture->visible);
}

static inline bool has_room(const struct st7920_flat *picture, const struct st7920_pixel *corner)
{
	unsigned int x, y;

	/* From the far corner, which is the likeliest to differ */
	for (y = LEAST_SIDE; y--;)
		for (x = LEAST_SIDE; x--;)
			if (!is_free(picture, &corner[y * picture->width + x], corner->colour))
				return false;
	return true;
}

/* @pixel is free. */
static inline void claim(struct st7920_pixel *pixel, u32 number)
{
	pixel->ground = number << 24 | (pixel->colour & COLOUR_BITS);
}

/* Claim and list each free run from @pixel to @end. Returns the list's new length. */
static __always_inline unsigned int list_runs(const struct st7920_flat *picture,
					      struct st7920_pixel *pixel,
					      const struct st7920_pixel *end, u32 colour,
					      u32 number, unsigned int length)
{
	while (pixel < end) {
		const struct st7920_pixel *first = pixel, *last;

		if (!is_free(picture, pixel++, colour))
			continue;

		last = first + st7920_min(end - first, LONGEST_RUN);
		for (claim(pixel - 1, number); pixel < last && is_free(picture, pixel, colour);)
			claim(pixel++, number);
		picture->pixels[length++].listed =
			(first - picture->pixels) * LONGEST_RUN + (pixel - first - 1);
	}
	return length;
}

/* A run of a row at a time. A run is claimed before it is listed, so the list has room. */
static void flood(const struct st7920_flat *picture, struct st7920_pixel *start, u32 number)
{
	const struct st7920_flat own = *picture;
	struct st7920_shape *shape = &own.shapes[number];
	unsigned int left = own.width, right = 0, top = own.height, bottom = 0, length;
	u32 colour = start->colour;

	length = list_runs(&own, start, start + 1, colour, number, 0);

	while (length) {
		u32 run = own.pixels[--length].listed, at = run / LONGEST_RUN, y = at / own.width;
		struct st7920_pixel *row = &own.pixels[y * own.width];
		struct st7920_pixel *first = &own.pixels[at], *end = first + run % LONGEST_RUN + 1;

		while (first > row && is_free(&own, first - 1, colour))
			claim(--first, number);
		while (end < row + own.width && is_free(&own, end, colour))
			claim(end++, number);

		shape->area += end - first;
		left = st7920_min(left, first - row);
		right = st7920_max(right, end - row);
		top = st7920_min(top, y);
		bottom = st7920_max(bottom, y + 1);

		if (y)
			length = list_runs(&own, first - own.width, end - own.width, colour, number,
					   length);
		if (y + 1 < own.height)
			length = list_runs(&own, first + own.width, end + own.width, colour, number,
					   length);
	}

	/* Unlike its area, this is greater for a ring than for what lies within it. */
	shape->rank = st7920_max(shape->rank, right - left + bottom - top);
	shape->at_border |= !left || !top || right == own.width || bottom == own.height;
}

/* The number of @before's shape if @pixel goes smoothly on from it, as in a gradient; or 0 */
static unsigned int continued(const struct st7920_flat *picture, const struct st7920_pixel *before,
			      const struct st7920_pixel *pixel)
{
	return 4 * distance(before->colour, pixel->colour) < picture->visible ?
	       number_of(before->ground) : 0;
}

/*
 * A large shape that is clearly dark or light is the background, and the threshold
 * is right about it. A selected row may cut it in two, so its parts count together.
 * A letter or a cursor must never be taken for it, or the picture would flicker.
 */
static void rank_backgrounds(const struct st7920_flat *picture, unsigned int count)
{
	struct st7920_shape *shape, *first = &picture->shapes[1];
	u32 all = picture->width * picture->height, areas[32] = { 0 };

	for (shape = first; shape < first + count; shape++)
		areas[st7920_level_of(shape->colour) / 8] += shape->area;
	for (shape = first; shape < first + count; shape++)
		if (is_definite(shape->colour) && shape->area >= all / (shape->at_border ? 16 : 4))
			shape->rank = BACKGROUND_RANK + areas[st7920_level_of(shape->colour) / 8];
}

unsigned int st7920_find_shapes(const struct st7920_flat *picture)
{
	const struct st7920_flat own = *picture;
	unsigned int count = 0, number, y;

	for (y = 0; y + LEAST_SIDE <= own.height && own.width >= LEAST_SIDE; y++) {
		struct st7920_pixel *row = &own.pixels[y * own.width], *pixel;

		for (pixel = row; pixel <= row + own.width - LEAST_SIDE; pixel++) {
			if (pixel->ground || !has_room(&own, pixel))
				continue;

			number = st7920_max(continued(picture, pixel - (pixel > row), pixel),
					    continued(picture, pixel - (y ? own.width : 0), pixel));
			if (!number && count < ST7920_MAX_SHAPES) {
				number = ++count;
				own.shapes[number] = (struct st7920_shape){
					.colour = pixel->colour,
				};
			}
			if (number)
				flood(picture, pixel, number);
		}
	}
	rank_backgrounds(picture, count);
	return count;
}

/* A slider's track lies between its parent and its fill in colour, and must not look filled. */
void st7920_note_neighbour(const struct st7920_flat *picture, struct st7920_shape *shape,
			   const struct st7920_shape *neighbour)
{
	unsigned int contrast = distance(neighbour->colour, shape->parent->colour);

	if (contrast < picture->visible)
		shape->rim++;
	else if (neighbour->parent == shape->parent &&
		 3 * distance(shape->colour, shape->parent->colour) < 2 * contrast &&
		 distance(shape->colour, neighbour->colour) < contrast)
		shape->is_track = true;
}

/*
 * Whether a shape's dots are the opposite of its parent's. A wide one is left to its
 * outline if it is pale, or if it is white and its parent is on, or the reverse.
 */
static bool is_filled(const struct st7920_flat *picture, const struct st7920_shape *shape)
{
	const struct st7920_shape *parent = shape->parent;
	bool is_lighter = st7920_level_of(shape->colour) > st7920_level_of(parent->colour);
	bool goes_further = is_definite(shape->colour) && is_lighter == parent->on &&
			    st7920_verdict_on(shape->colour) == parent->on;
	u32 width = 2 * shape->area / st7920_max(shape->rim, 1);
	bool is_narrow = width < 4 + shape->contrast / 16;
	bool is_stroke = is_narrow && shape->rim >= STROKE_LENGTH * (width + 1);

	if (shape->contrast < picture->visible)
		return false;

	/* The hole in a ring or a letter is what lies around that. */
	if (parent->parent && distance(shape->colour, parent->parent->colour) < picture->visible)
		return parent->parent->on != parent->on || is_stroke;

	if (shape->is_track || (goes_further && shape->at_border))
		return false;
	if (is_definite(shape->colour) && st7920_verdict_on(shape->colour) != parent->on)
		return true;
	return shape->contrast >= picture->strong ? !goes_further || is_narrow : is_stroke;
}

/* Parents come first. A parent outranks its child, so there is no loop. */
void st7920_decide_shapes(const struct st7920_flat *picture, unsigned int count)
{
	struct st7920_shape *last, *shape;

	for (last = &picture->shapes[count]; last > picture->shapes; last--) {
		while (!last->decided) {
			for (shape = last; shape->parent && !shape->parent->decided;)
				shape = shape->parent;

			shape->on = shape->parent ? shape->parent->on != is_filled(picture, shape) :
						    st7920_verdict_on(shape->colour);
			shape->decided = true;
		}
	}
}
