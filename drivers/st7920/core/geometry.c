// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "geometry.h"

bool st7920_width_valid(unsigned int width)
{
	return width == 128 || width == 144 || width == 160 || width == 192 || width == 256;
}

bool st7920_height_valid(unsigned int width, unsigned int height)
{
	/* A wider panel with 64 rows takes two chips. */
	return height == 32 || (height == 64 && width == 128);
}

bool st7920_rotation_valid(unsigned int rotation)
{
	return rotation < 360 && rotation % 90 == 0;
}

unsigned int st7920_cell_index(const struct st7920_geometry *geo, unsigned int row,
			       unsigned int column)
{
	/* Text folds as pixels do, with one DDRAM line for 16 lines of GDRAM. */
	unsigned int word = st7920_pixel_word(geo, column * ST7920_CELL_WIDTH,
					      row * ST7920_CELL_HEIGHT);
	unsigned int line = word / ST7920_LINE_WORDS / ST7920_CELL_HEIGHT;

	return 2 * (line * ST7920_LINE_WORDS + word % ST7920_LINE_WORDS) + column % 2;
}
