// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A threshold loses every edge whose two sides fall on the same side of it. So
 * only the picture's ground is left to the threshold, and all else is set against
 * what it lies on:
 *
 * - A shape is a patch of one colour with room for 3x3 pixels. Its parent is its
 *   greatest neighbour, and its dots are the opposite of the parent's.
 * - Every other pixel has a shape beside it for its ground. It is a mark, and the
 *   opposite of its ground, if it differs from that well over half as much as any
 *   pixel near it, or is the crest of a thin line.
 * - Then the result is checked. Where the picture has an edge and the dots around
 *   it are all alike, a line of dots is put back.
 *
 * Black and white comes out as it is.
 */

#include "shapes.h"

/* struct st7920_pixel's flags */
#define LOOSE		BIT(1)	/* in no shape */
#define LEFT_BORDER	BIT(2)	/* the pixel to the left has another shape for its ground */
#define TOP_BORDER	BIT(3)
#define MARK		BIT(4)

/* A pixel's strength and peak are distances in this form. */
static inline u8 in_a_byte(unsigned int distance)
{
	return st7920_min((distance + 1) / 2, 255);
}

static inline struct st7920_shape *shape_at(const struct st7920_flat *picture,
					    const struct st7920_pixel *pixel)
{
	return &picture->shapes[number_of(pixel->ground)];
}

/* Grounds */

/* Of two grounds, either of which may be 0 for none, the one that is more like @colour */
static inline u32 likelier(u32 colour, u32 one, u32 other)
{
	if (!one || !other || !number_of(one ^ other))
		return one ? one : other;
	return distance(colour, other) < distance(colour, one) ? other : one;
}

/* @left and @up have their grounds by now. At the picture's edge, a neighbour is @pixel itself. */
static inline u32 ground_for(const struct st7920_pixel *pixel, const struct st7920_pixel *left,
			     const struct st7920_pixel *up, u32 right, u32 down)
{
	u32 ground = likelier(pixel->colour, right, down);

	if (!(left->flags & LOOSE))
		ground = likelier(pixel->colour, ground, left->ground);
	if (!(up->flags & LOOSE))
		ground = likelier(pixel->colour, ground, up->ground);
	return ground ? ground : likelier(pixel->colour, left->ground, up->ground);
}

/*
 * Also lists the details, and returns their number. They are the pixels that are
 * loose or at a border: few in most pictures, and all that the later steps look at.
 */
static unsigned int find_grounds(const struct st7920_flat *picture)
{
	const struct st7920_flat own = *picture;
	const u32 first_shape = 1 << 24 | (own.shapes[1].colour & COLOUR_BITS);
	struct st7920_pixel *pixel = own.pixels;
	unsigned int details = 0, y;

	for (y = 0; y < own.height; y++) {
		const struct st7920_pixel *left = pixel, *up = y ? pixel - own.width : pixel;
		const struct st7920_pixel *end = pixel + own.width;
		const unsigned int below = y + 1 < own.height ? own.width : 0;

		for (; pixel < end; left = pixel++, up++) {
			u32 ground = pixel->ground;

			if (!ground) {
				ground = ground_for(pixel, left, up, pixel[pixel + 1 < end].ground,
						    pixel[below].ground);
				pixel->ground = ground ? ground : first_shape;
				pixel->strength = in_a_byte(distance(pixel->colour, pixel->ground));
				pixel->flags = LOOSE;
			} else if (!number_of((ground ^ left->ground) | (ground ^ up->ground))) {
				continue;
			}

			if (number_of(pixel->ground ^ left->ground))
				pixel->flags |= LEFT_BORDER;
			if (number_of(pixel->ground ^ up->ground))
				pixel->flags |= TOP_BORDER;
			own.pixels[details++].listed = pixel - own.pixels;
		}
	}
	return details;
}

typedef void (*meet_t)(const struct st7920_flat *picture, struct st7920_pixel *outer,
		       struct st7920_pixel *inner);

static __always_inline void by_rank(const struct st7920_flat *picture, struct st7920_pixel *one,
				    struct st7920_pixel *other, meet_t meet)
{
	bool is_outer = outranks(shape_at(picture, one), shape_at(picture, other));

	meet(picture, is_outer ? one : other, is_outer ? other : one);
}

/* Call @meet for each two neighbours whose grounds are different shapes, the greater first. */
static __always_inline void along_borders(const struct st7920_flat *picture, unsigned int details,
					  meet_t meet)
{
	const struct st7920_flat own = *picture;
	unsigned int i;

	for (i = 0; i < details; i++) {
		struct st7920_pixel *pixel = &own.pixels[own.pixels[i].listed];

		if (pixel->flags & LEFT_BORDER)
			by_rank(&own, pixel, pixel - 1, meet);
		if (pixel->flags & TOP_BORDER)
			by_rank(&own, pixel, pixel - own.width, meet);
	}
}

static inline void raise_peaks(struct st7920_pixel *pixel, unsigned int usual,
			       unsigned int contrary)
{
	pixel->peak[0] = st7920_max(pixel->peak[0], usual);
	pixel->peak[1] = st7920_max(pixel->peak[1], st7920_min(contrary, 255));
}

/* The smoothed edge between two shapes is no mark, and outshines faint ones beside it. */
static inline void note_step(struct st7920_pixel *pixel, u32 other_ground, unsigned int step)
{
	raise_peaks(pixel, in_a_byte(step * 3 / 4), in_a_byte(step * 3 / 2));
	if (pixel->strength && 4U * pixel->strength <= step + 3 &&
	    2U * pixel->strength + distance(pixel->colour, other_ground) <= step + step / 8 + 2)
		pixel->strength = 0;
}

static inline void note_border(const struct st7920_flat *picture, struct st7920_pixel *outer,
			       struct st7920_pixel *inner)
{
	struct st7920_shape *parent = shape_at(picture, outer), *shape = shape_at(picture, inner);
	unsigned int step = distance(outer->ground, inner->ground);

	if (shape->parent == parent) {
		shape->contrast = st7920_max(shape->contrast, step);
	} else if (!shape->parent || outranks(parent, shape->parent)) {
		shape->parent = parent;
		shape->contrast = step;
	}
	note_step(outer, inner->ground, step);
	note_step(inner, outer->ground, step);
}

static inline void note_neighbours(const struct st7920_flat *picture, struct st7920_pixel *outer,
				   struct st7920_pixel *inner)
{
	struct st7920_shape *greater = shape_at(picture, outer), *lesser = shape_at(picture, inner);

	if (lesser->parent == greater)
		lesser->rim++;
	else
		st7920_note_neighbour(picture, lesser, greater);
	if (greater->parent)
		st7920_note_neighbour(picture, greater, lesser);
}

/* Marks */

/* It is lighter than a ground that is on, or darker than one that is off. */
static inline bool is_contrary(const struct st7920_flat *picture, const struct st7920_pixel *pixel)
{
	bool is_lighter = st7920_level_of(pixel->colour) > st7920_level_of(pixel->ground);

	return is_lighter == shape_at(picture, pixel)->on;
}

/* Light and dark side by side cannot both be marks. The contrary one must be twice as strong. */
static void weigh_marks(const struct st7920_flat *picture, unsigned int details)
{
	const struct st7920_flat own = *picture;
	unsigned int i;

	for (i = 0; i < details; i++) {
		struct st7920_pixel *pixel = &own.pixels[own.pixels[i].listed];

		if (pixel->strength)
			raise_peaks(pixel, pixel->strength,
				    pixel->strength << (is_contrary(&own, pixel) ? 0 : 2));
	}
}

/* Whether any peak within @radius of a pixel reaches @limit */
static inline bool has_peak(const struct st7920_flat *picture, unsigned int x, unsigned int y,
			    unsigned int radius, bool contrary, unsigned int limit)
{
	unsigned int left = x - st7920_min(x, radius), top = y - st7920_min(y, radius);
	unsigned int columns = st7920_min(x + radius + 1, picture->width) - left;
	unsigned int rows = st7920_min(y + radius + 1, picture->height) - top;
	const struct st7920_pixel *row = &picture->pixels[top * picture->width + left];

	for (; rows--; row += picture->width)
		for (x = 0; x < columns; x++)
			if (row[x].peak[contrary] >= limit)
				return true;
	return false;
}

/* Of two pixels that share a line equally, the second has it. */
static inline bool is_crest(unsigned int before, unsigned int here, unsigned int after)
{
	return here >= before && here > after && here >= 2 * st7920_min(before, after);
}

static inline bool is_gap(unsigned int before, unsigned int here, unsigned int after)
{
	return 4 * here < 3 * st7920_min(before, after);
}

static inline bool stands_out(const struct st7920_flat *picture, u32 at, bool contrary)
{
	const struct st7920_pixel *pixel = &picture->pixels[at];
	unsigned int x = at % picture->width, y = at / picture->width, here = pixel->strength;
	unsigned int left = (pixel - !!x)->strength, right = pixel[x + 1 < picture->width].strength;
	unsigned int up = (pixel - (y ? picture->width : 0))->strength;
	unsigned int down = pixel[y + 1 < picture->height ? picture->width : 0].strength;

	/* A much fainter line beside an edge is its shadow. */
	if (is_crest(left, here, right) || is_crest(up, here, down))
		return !has_peak(picture, x, y, 1, contrary, 2 * here) ||
		       !has_peak(picture, x, y, 2, contrary, 3 * here);

	return here >= in_a_byte(picture->visible) && !is_gap(left, here, right) &&
	       !is_gap(up, here, down) && !has_peak(picture, x, y, 1, contrary, here * 7 / 4 + 1);
}

static inline bool is_mark(const struct st7920_flat *picture, u32 at)
{
	const struct st7920_pixel *pixel = &picture->pixels[at];
	int level = st7920_level_of(pixel->colour), ground = st7920_level_of(pixel->ground);
	bool contrary = is_contrary(picture, pixel);

	/* What a threshold at mid-grey clearly shows stays as it shows it. */
	if (!contrary && (level ^ ground) & 0x80 && apart(level, ground) >= 0x60)
		return true;
	return stands_out(picture, at, contrary);
}

static void draw_marks(const struct st7920_flat *picture, unsigned int details)
{
	const struct st7920_flat own = *picture;
	unsigned int least = in_a_byte(own.faintest), i;

	for (i = 0; i < details; i++) {
		u32 at = own.pixels[i].listed;

		if (own.pixels[at].strength >= least && is_mark(&own, at))
			own.pixels[at].flags |= MARK | ST7920_FLIPPED;
	}
}

/* Putting back what is still lost */

/* Whether the dots within @radius of a pixel are all as its own, but for those put back */
static bool is_amid_its_like(const struct st7920_flat *picture, const struct st7920_pixel *pixel,
			     unsigned int radius)
{
	unsigned int at = pixel - picture->pixels, x = at % picture->width, y = at / picture->width;
	unsigned int right = st7920_min(x + radius + 1, picture->width), column;
	unsigned int bottom = st7920_min(y + radius + 1, picture->height), row;
	bool on = shape_at(picture, pixel)->on != !!(pixel->flags & MARK);

	for (row = y - st7920_min(y, radius); row < bottom; row++) {
		for (column = x - st7920_min(x, radius); column < right; column++) {
			pixel = &picture->pixels[row * picture->width + column];
			if (on != (shape_at(picture, pixel)->on != !!(pixel->flags & MARK)))
				return false;
		}
	}
	return true;
}

static bool is_lost_edge(const struct st7920_flat *picture, const struct st7920_pixel *one,
			 const struct st7920_pixel *other)
{
	return distance(one->colour, other->colour) >= picture->strong &&
	       is_amid_its_like(picture, one, 2);
}

/* Marks that run together into a blob lose the edges between them. */
static void open_blobs(const struct st7920_flat *picture, unsigned int details)
{
	const struct st7920_flat own = *picture;
	unsigned int i;

	for (i = 0; i < details; i++) {
		struct st7920_pixel *pixel = &own.pixels[own.pixels[i].listed];

		if (pixel->flags & MARK && own.pixels[i].listed > own.width &&
		    pixel[-1].flags & (pixel - own.width)->flags & MARK &&
		    (is_lost_edge(&own, pixel, pixel - 1) ||
		     is_lost_edge(&own, pixel, pixel - own.width)))
			pixel->flags &= ~ST7920_FLIPPED;
	}
}

static inline void draw_outline(const struct st7920_flat *picture, struct st7920_pixel *outer,
				struct st7920_pixel *inner)
{
	const struct st7920_shape *greater = shape_at(picture, outer);
	const struct st7920_shape *lesser = shape_at(picture, inner);
	unsigned int step;

	if (lesser->on != greater->on)
		return;

	/* Smoothing may have given a part of the step to each side. */
	step = distance(inner->ground, outer->ground);
	step = st7920_max(step, st7920_min(distance(lesser->colour, greater->colour), 3 * step));
	if (step >= picture->visible && !(inner->flags & MARK) &&
	    is_amid_its_like(picture, inner, 1))
		inner->flags |= ST7920_FLIPPED;
}

bool st7920_flat_to_dots(const struct st7920_flat *picture, u32 least_area)
{
	unsigned int count = st7920_find_shapes(picture), details, i;
	u32 area = 0;

	for (i = 1; i <= count; i++)
		area += picture->shapes[i].area;
	if (area < least_area || (least_area && count == ST7920_MAX_SHAPES))
		return false;
	if (!count)
		picture->shapes[++count] = (struct st7920_shape){
			.colour = st7920_flat_colour(0, 128, 128, false),
		};

	details = find_grounds(picture);
	along_borders(picture, details, note_border);
	along_borders(picture, details, note_neighbours);
	st7920_decide_shapes(picture, count);

	weigh_marks(picture, details);
	draw_marks(picture, details);
	along_borders(picture, details, draw_outline);
	open_blobs(picture, details);
	return true;
}
