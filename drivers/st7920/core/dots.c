// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A threshold loses every edge whose two sides fall on the same side of it, and
 * dither makes text unreadable. So each pixel is set against what it lies on. A dot
 * depends only on the background and on the pixels within 28 of it, so that what
 * moves changes nothing far away.
 *
 * 1. The background is the commonest colour, and is on if it is light.
 * 2. A place where the colours go in small steps is shaded, and is dithered.
 * 3. Elsewhere, a pixel's ground is the colour of the nearest plain patch. A ground
 *    has the background's dots, unless it differs strongly towards the other end.
 * 4. A pixel that stands out from its ground is a mark, and gets the opposite dot.
 * 5. The result is checked. Where an edge has left no trace, an outline is drawn.
 */

#include "dots.h"

/* One pixel in 4x4 is asked for the background. The rim counts more, or buttons would win. */
#define SAMPLING	4
#define RIM_WEIGHT	3

/* Steps in level: within a plain colour, and between two shades, even in RGB565 */
#define PLAIN_STEP	4
#define SMALL_STEP	8

/* Shading is decided for squares of this side, by the votes of 5x5 of them. */
#define CELL		4
#define VOTING		5
/* Fitted to widgets and photographs. An even pixel votes 0, and a mean over 1 means shaded. */
enum { VOTE_EDGE = -6, VOTE_TEXTURE = 2, VOTE_RAMP = 3, VOTE_SHADE = 7 };

/* A plain patch is wider than a bold stroke, and wider still at a level that is likely ink. */
#define PATCH		4
#define INK_PATCH	6
#define INK_LEVEL	176
/* A line this long will do, as beside text, unless it may be a pale detail or a letter's stem. */
#define STRIPE		12

/* A ground spreads at a cost of 1 a pixel through its own colour, and 2 through another. */
#define REACH		12
#define OUT_OF_REACH	255

/* How many quarters of a pixel's strength a neighbour needs to take its mark away */
#define OUTDOES_STROKE	7	/* a smoothed stroke keeps its width */
#define OUTDOES_CREST	8	/* a thin line is not broken */
#define CASTS_SHADOW	10	/* from two pixels away */
/* What a threshold at mid-grey shows with this contrast is a mark in any company. */
#define CLEAR_CONTRAST	96
/* No outline is needed this close to a line that shows. */
#define CLEARANCE	2

/* struct st7920_pixel's flags */
#define PLANNED		BIT(1)	/* its dot before the check */
#define ON		(PLANNED | ST7920_DOT)
#define AT_STEP		BIT(2)	/* it differs from the pixel to its left or the one above */
#define SHADED		BIT(3)
#define MARK		BIT(4)

static inline unsigned int apart(u32 one, u32 other, unsigned int shift)
{
	return __builtin_abs((int)(one >> shift & 0xff) - (int)(other >> shift & 0xff));
}

/* In levels. Red and blue count half, and green shows in the level. */
static inline unsigned int distance(u32 one, u32 other)
{
	return one == other ? 0 :
	       st7920_max(apart(one, other, 24),
			  st7920_max(apart(one, other, 16), apart(one, other, 0)) / 2);
}

/* @step is a power of two. All channels are compared at once, halved so that none can wrap. */
static inline bool is_within(u32 one, u32 other, unsigned int step)
{
	const u32 each = 0x01010101;

	return !(((one >> 1 & 127 * each) - (other >> 1 & 127 * each) + step / 2 * each) &
		 ~((step - 1) * each));
}

static inline bool is_like(u32 colour, u32 ground)
{
	return is_within(colour, ground, 2 * PLAIN_STEP);
}

/* On anything darker, white would stand out. */
static inline bool is_light(u32 background)
{
	return st7920_level_of(background) > 255 - ST7920_STRONG;
}

static inline bool stands_out(const struct st7920_picture *picture, u32 ground)
{
	u32 back = picture->background;

	return (ground < back) == is_light(back) &&
	       st7920_max(st7920_max(apart(ground, back, 0), apart(ground, back, 8)),
			  apart(ground, back, 16)) >= picture->strong;
}

/* How much of the picture is like @wanted. The commonest colour is the majority of its level. */
static u32 weigh(const struct st7920_picture *picture, u32 wanted, u32 *commonest)
{
	struct { int weight, lead; u32 colour; } levels[16] = {}, *level, *best = levels;
	unsigned int total = 0, x, y;

	for (y = 0; y < picture->height; y += SAMPLING) {
		for (x = y / SAMPLING % SAMPLING; x < picture->width; x += SAMPLING) {
			u32 colour = picture->pixels[y * picture->width + x].colour;
			bool is_inner = x >= SAMPLING && y && x + SAMPLING < picture->width &&
					y + SAMPLING < picture->height;
			int weight = SAMPLING * SAMPLING * (is_inner ? 1 : RIM_WEIGHT);

			total += is_like(colour, wanted) ? weight : 0;
			level = &levels[st7920_level_of(colour) / 16];
			level->weight += weight;
			level->colour = level->lead > 0 ? level->colour : colour;
			level->lead += colour == level->colour ? weight : -weight;
			best = level->weight > best->weight ? level : best;
		}
	}
	*commonest = best->colour;
	return total;
}

static inline int vote(u32 colour, u32 left, u32 up)
{
	bool differs_twice = colour != left && colour != up;

	if (apart(colour, left, 24) > SMALL_STEP || apart(colour, up, 24) > SMALL_STEP ||
	    !is_within(colour, left, 2 * SMALL_STEP) || !is_within(colour, up, 2 * SMALL_STEP))
		return differs_twice && left != up ? VOTE_TEXTURE : VOTE_EDGE;
	/* A button that is one level darker with each row is still even. */
	if (colour == left && apart(colour, up, 24) <= 1)
		return 0;
	return differs_twice ? VOTE_SHADE : VOTE_RAMP;
}

/* The pixels of a rectangle that ends at @last become their own grounds. */
static __always_inline void sow(struct st7920_pixel *last, int columns, int rows, int width, u8 on)
{
	int x;

	for (; rows--; last -= rows ? width : 0) {
		for (x = 0; x < columns; x++) {
			last[-x].flags = (last[-x].flags & ~ON) | on;
			last[-x].cost = 0;
		}
	}
}

/* Take a row's votes and find its patches. Meanwhile, a strength is a plain column's height. */
static void survey(const struct st7920_picture *picture, unsigned int y)
{
	const u32 width = picture->width, back = picture->background;
	struct st7920_pixel *row = &picture->pixels[y * width], *cells = row - y % CELL * width;
	struct st7920_pixel *pixel, *up = y ? row - width : row;
	u32 run = 0, tall_run = 0, known = back, side = PATCH, on = is_light(back) * ON, tall;
	u32 ink = picture->is_drawing ? ~0 : INK_LEVEL, left = row->colour, colour;
	bool may_stripe = true, is_sown = false;

	for (pixel = row; pixel < row + width; pixel++, up++, left = colour) {
		colour = pixel->colour;
		run++;
		/* Most pixels only carry a patch on. */
		if (is_sown && colour == left && colour == up->colour && !up->cost) {
			tall = up->strength + 1;
			*pixel = (struct st7920_pixel){ colour, colour, 0, tall, 0, on };
			tall_run = 0;
			continue;
		}

		is_sown = false;
		*pixel = (struct st7920_pixel){ colour, colour, .cost = OUT_OF_REACH };
		tall = up->strength + 1;
		if (colour != left || colour != up->colour) {
			cells[(pixel - row) & -CELL].votes += vote(colour, left, up->colour);
			pixel->flags = AT_STEP;
			tall = is_within(colour, up->colour, PLAIN_STEP) ? tall : 1;
			run = is_within(colour, left, PLAIN_STEP) ? run : 1;
		}
		pixel->strength = tall;
		if (tall < PATCH && run < STRIPE) {
			tall_run = 0;
			continue;
		}

		if (colour != known) {
			bool is_strong = stands_out(picture, colour);

			known = colour;
			on = is_light(back) != is_strong ? ON : 0;
			side = apart(colour, back, 24) < ink ? PATCH : INK_PATCH;
			may_stripe = is_like(colour, back) || (side == PATCH && is_strong);
		}
		tall_run = tall >= side ? st7920_min(tall_run + 1, run) : 0;
		if (tall_run >= side)
			sow(pixel, tall_run > side ? 1 : side, up->cost ? side : 1, width, on);
		else if (may_stripe && run >= STRIPE)
			sow(pixel, pixel[-1].cost ? STRIPE : 1, 1, 0, on);
		else if (may_stripe && tall >= STRIPE && apart(colour, back, 24) < ST7920_STRONG &&
			 (is_like(colour, back) || is_like(left, back)))
			sow(pixel, 1, tall == STRIPE ? STRIPE : 1, width, on);
		is_sown = y && !pixel->cost;
	}
}

/* Dither the shaded cells of the row at @y. Returns how many pixels they have. */
static unsigned int find_shading(const struct st7920_picture picture, unsigned int y)
{
	const unsigned int margin = VOTING / 2 * CELL;
	const unsigned int bottom = st7920_min(y + margin + 1, picture.height);
	int columns[VOTING] = {}, votes = 0, *column;
	unsigned int count = 0, x, i, j;
	struct st7920_pixel *pixel;

	for (x = 0; x < picture.width + margin; x += CELL) {
		column = &columns[x / CELL % VOTING];
		votes -= *column;
		*column = 0;
		for (j = y - st7920_min(y, margin); j < bottom && x < picture.width; j += CELL)
			*column += picture.pixels[j * picture.width + x].votes - CELL * CELL;
		votes += *column;
		if (x < margin || votes <= 0)
			continue;

		/* The background stays plain, even in a narrow margin. */
		pixel = &picture.pixels[y * picture.width + x - margin];
		if (!pixel->votes && pixel->colour == picture.background)
			continue;
		for (j = y; j < st7920_min(y + CELL, picture.height); j++) {
			for (i = x - margin; i < x - margin + CELL && i < picture.width; i++) {
				pixel = &picture.pixels[j * picture.width + i];
				pixel->flags = SHADED |
					       st7920_dot(ST7920_CONVERT_DITHER, pixel, i, j);
				pixel->cost = OUT_OF_REACH;
				count++;
			}
		}
	}
	return count;
}

/*
 * Of two grounds at the same cost, @pixel takes the one that is more like it. A shaded pixel
 * takes only its very colour, so that a ground stays plain right up to a photograph.
 */
static __always_inline void offer(struct st7920_pixel *pixel, const struct st7920_pixel *from)
{
	unsigned int cost = from->cost + 1;

	if (cost > pixel->cost || cost > REACH ||
	    (pixel->flags & SHADED && pixel->colour != from->ground))
		return;

	cost += !is_like(pixel->colour, from->ground);
	if (cost == pixel->cost ? from->ground != pixel->ground &&
	    distance(pixel->colour, from->ground) < distance(pixel->colour, pixel->ground) :
	    cost < pixel->cost && cost <= REACH) {
		pixel->flags = (pixel->flags & ~ON) | (from->flags & ON);
		pixel->ground = from->ground;
		pixel->cost = cost;
	}
}

/* Down and to the right, or with a @step of -1, back. What is not reached is on the background. */
static __always_inline void spread_grounds(const struct st7920_picture picture, int step)
{
	int on = is_light(picture.background) ? ON : 0, width = picture.width, before = 0, y;
	struct st7920_pixel *pixel = picture.pixels + (step > 0 ? 0 : width * picture.height - 1);
	const struct st7920_pixel *first, *end, *one, *other;

	for (y = picture.height; y--; before = step * width) {
		for (first = pixel, end = first + step * width; pixel != end; pixel += step) {
			if (step > 0)
				pixel->strength = 0;
			if (!pixel->cost)
				continue;

			one = pixel == first ? pixel : pixel - step;
			other = pixel - before;
			if (one->ground != other->ground)
				offer(pixel, one);
			else if (one->cost < other->cost)
				other = one;
			offer(pixel, other);
			if (step > 0 || pixel->flags & SHADED)
				continue;
			if (pixel->cost == OUT_OF_REACH) {
				pixel->ground = picture.background;
				pixel->flags |= on;
			}
			pixel->strength = distance(pixel->colour, pixel->ground);
		}
	}
}

/*
 * How much @other stands out from @pixel's ground. Light and dark side by side cannot both be
 * marks, so one that is lighter than a ground that is on, or the reverse, must be much stronger.
 */
static inline unsigned int rival(const struct st7920_pixel *pixel, const struct st7920_pixel *other)
{
	u32 ground = pixel->ground, is_on = !!(pixel->flags & PLANNED);
	u32 strength = other->ground == ground ? other->strength : distance(other->colour, ground);

	return (pixel->colour > ground) == is_on && (other->colour > ground) != is_on &&
	       strength >= ST7920_VISIBLE ? 4 * strength : strength;
}

/* Raises @sides to the rivals @by pixels left, right, up and down. Returns the greatest. */
static __always_inline unsigned int look_around(const struct st7920_picture *picture,
						unsigned int at, unsigned int by, u32 sides[4])
{
	const struct st7920_pixel *pixel = &picture->pixels[at];
	u32 width = picture->width, x = at % width, below = picture->height - 1 - at / width;

	sides[0] = st7920_max(sides[0], rival(pixel, pixel - (x >= by ? by : 0)));
	sides[1] = st7920_max(sides[1], rival(pixel, pixel + (x + by < width ? by : 0)));
	sides[2] = st7920_max(sides[2], rival(pixel, pixel - (at >= by * width ? by * width : 0)));
	sides[3] = st7920_max(sides[3], rival(pixel, pixel + (below >= by ? by * width : 0)));
	return st7920_max(st7920_max(sides[0], sides[1]), st7920_max(sides[2], sides[3]));
}

/* Of two pixels that share a line equally, the second has it. */
static inline bool is_crest(u32 here, const u32 sides[2])
{
	return here >= sides[0] && here > sides[1] && here >= 2 * st7920_min(sides[0], sides[1]);
}

static inline bool is_mark(const struct st7920_picture *picture, const struct st7920_pixel *pixel)
{
	u32 at = pixel - picture->pixels, here = pixel->strength, sides[4] = {}, *crest;
	u32 is_on = !!(pixel->flags & PLANNED), beside, near, gap;

	if (pixel->ground >> 31 == is_on && pixel->colour >> 31 != is_on &&
	    apart(pixel->colour, pixel->ground, 24) >= CLEAR_CONTRAST)
		return true;

	beside = look_around(picture, at, 1, sides);
	crest = is_crest(here, sides) ? sides : is_crest(here, sides + 2) ? sides + 2 : NULL;
	if (crest && here > crest[0] && 4 * beside < OUTDOES_CREST * here)
		return true;
	if (!crest && (here < picture->visible || 4 * beside > OUTDOES_STROKE * here))
		return false;

	/* Between two that are a third stronger, it is a letter's gap or a slider's groove. */
	near = look_around(picture, at, 2, sides);
	gap = st7920_max(st7920_min(sides[0], sides[1]), st7920_min(sides[2], sides[3]));
	return 4 * near < CASTS_SHADOW * here && (crest || 3 * gap <= 4 * here);
}

/*
 * Between @one and its neighbour @left or @up pixels away. The outline takes the darker side
 * among dots that are on. A mark is parted from what it has run into only within a wide blot.
 */
static __always_inline void check_edge(const struct st7920_picture *picture,
				       struct st7920_pixel *one, u32 left, u32 up)
{
	struct st7920_pixel *other = one - left - up * picture->width;
	bool has_mark = (one->flags | other->flags) & MARK;
	u32 width = picture->width, own, others, x, y, i, j;

	if ((one->flags ^ other->flags) & (PLANNED | SHADED) ||
	    (!has_mark && one->ground == other->ground))
		return;

	own = one->flags & MARK ? one->colour : one->ground;
	others = other->flags & MARK ? other->colour : other->ground;
	if (one->colour == other->colour ||
	    distance(own, others) < (has_mark ? picture->strong / 2 : picture->visible))
		return;

	one = (own > others) == !!(one->flags & PLANNED) ? other : one;
	left = has_mark || left ? CLEARANCE : 0;
	up = has_mark || up ? CLEARANCE : 0;
	x = (u32)(one - picture->pixels) % width;
	y = (u32)(one - picture->pixels) / width;
	for (j = y - st7920_min(y, up); j <= y + up && j < picture->height; j++)
		for (i = x - st7920_min(x, left); i <= x + left && i < width; i++)
			if ((picture->pixels[j * width + i].flags ^ one->flags) & PLANNED)
				return;
	one->flags = (one->flags & ~ST7920_DOT) | (one->flags & PLANNED ? 0 : ST7920_DOT);
}

unsigned int st7920_find_dots(struct st7920_picture *given)
{
	struct st7920_picture picture = *given;
	u32 all = picture.width * picture.height, shaded = 0, commonest, at, y;
	u32 held = weigh(given, picture.background, &commonest);
	struct st7920_pixel *pixel, *end = picture.pixels + all;

	/* A new one must lead by a quarter of the frame, or a growing bar would flip the rest. */
	if (commonest != picture.background &&
	    (!held || weigh(given, commonest, &commonest) >= held + all / 4))
		given->background = commonest;
	picture.background = given->background;

	for (y = 0; y < picture.height; y++)
		survey(given, y);
	for (y = 0; y < picture.height && !picture.is_drawing; y += CELL)
		shaded += find_shading(picture, y);
	if (shaded == all)
		return shaded;

	spread_grounds(picture, 1);
	spread_grounds(picture, -1);
	for (pixel = picture.pixels; pixel < end; pixel++)
		if (pixel->strength >= picture.faintest && is_mark(&picture, pixel))
			pixel->flags ^= MARK | ON;
	for (pixel = picture.pixels; pixel < end; pixel++) {
		if (pixel->flags & AT_STEP) {
			at = pixel - picture.pixels;
			check_edge(&picture, pixel, !!(at % picture.width), 0);
			check_edge(&picture, pixel, 0, at >= picture.width);
		}
	}
	return shaded;
}
