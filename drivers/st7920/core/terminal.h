/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Text by write(): the control characters and escapes of the kernel's /dev/lcd. */
#ifndef ST7920_CORE_TERMINAL_H
#define ST7920_CORE_TERMINAL_H

#include "screen.h"

/* "[LG", the slot, 64 hex digits and ";" */
#define ST7920_ESCAPE_MAX	69

/**
 * struct st7920_terminal - one writer's unfinished input; starts as zeroes
 * @escape: what followed ESC so far
 * @length: of @escape, or more once it has overflowed
 * @in_escape: an ESC has been seen
 * @lead: the first byte of a wide character, or 0
 * @past_edge: the last character filled its row, so the next ones are dropped
 * @edge_cell: where that left the cursor; if it has moved, @past_edge is void
 */
struct st7920_terminal {
	u8 escape[ST7920_ESCAPE_MAX];
	u8 length;
	bool in_escape;
	u8 lead;
	bool past_edge;
	u8 edge_cell;
};

/* What is asked of the caller, beyond the changes to the screen */
#define ST7920_TERMINAL_FLASH	0x01	/* light the backlight for a while */
#define ST7920_TERMINAL_REFRESH	0x02	/* send everything again */

/* Takes any bytes, split anywhere. Returns ST7920_TERMINAL_* bits. */
unsigned int st7920_terminal_write(struct st7920_terminal *term, struct st7920_screen *screen,
				   const u8 *bytes, size_t count);

#endif
