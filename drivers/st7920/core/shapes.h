/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What flat.c and shapes.c share. */
#ifndef ST7920_CORE_SHAPES_H
#define ST7920_CORE_SHAPES_H

#include "flat.h"

#define COLOUR_BITS	0xffffff

static inline unsigned int apart(int one, int other)
{
	return __builtin_abs(one - other);
}

static inline unsigned int distance(u32 one, u32 other)
{
	unsigned int hue = apart(one >> 8 & 0xff, other >> 8 & 0xff) +
			   apart(one & 0xff, other & 0xff);

	return apart(st7920_level_of(one), st7920_level_of(other)) + hue * 3 / 4;
}

/* A ground is a colour of the shape, with the shape's number in place of the verdict. */
static inline unsigned int number_of(u32 ground)
{
	return ground >> 24;
}

static inline bool outranks(const struct st7920_shape *one, const struct st7920_shape *other)
{
	return one->rank != other->rank ? one->rank > other->rank : one < other;
}

/* Give each pixel of a shape its ground. Returns how many shapes there are, numbered from 1. */
unsigned int st7920_find_shapes(const struct st7920_flat *picture);

/* Once all have their parents, call this for each pixel of @shape that @neighbour touches. */
void st7920_note_neighbour(const struct st7920_flat *picture, struct st7920_shape *shape,
			   const struct st7920_shape *neighbour);

/* Then this finds which are on. */
void st7920_decide_shapes(const struct st7920_flat *picture, unsigned int count);

#endif
