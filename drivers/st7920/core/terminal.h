/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Text by write(): the control characters and escapes of the kernel's /dev/lcd. */
#ifndef ST7920_CORE_TERMINAL_H
#define ST7920_CORE_TERMINAL_H

#include "encoding.h"

/* "[LG", the slot, 64 hex digits and ";" */
#define ST7920_ESCAPE_MAX	69

/**
 * struct st7920_terminal - one writer's unfinished input; starts as zeroes
 * @guess: what the write at hand is in; set by the caller
 * @find_wide: set by the caller, or NULL if there are no tables
 * @table: for @find_wide
 * @escape: what followed ESC so far
 * @length: of @escape, or more once it has overflowed
 * @in_escape: an ESC has been seen
 * @lead: the first byte of a wide character, or 0
 * @utf8: a character in UTF-8 so far
 * @past_edge: the last character filled its row, so the next ones are dropped
 * @line_end: after a carriage return, the column that it came from; else 0
 * @last_cell: where the last write left the cursor
 */
struct st7920_terminal {
	enum st7920_guess guess;
	st7920_find_wide_t find_wide;
	const void *table;
	u8 escape[ST7920_ESCAPE_MAX];
	u8 length;
	bool in_escape;
	u8 lead;
	struct st7920_utf8 utf8;
	bool past_edge;
	u8 line_end;
	u8 last_cell;
};

/* What is asked of the caller, beyond the changes to the screen */
#define ST7920_TERMINAL_FLASH		0x01	/* light the backlight for a while */
#define ST7920_TERMINAL_REFRESH		0x02	/* send everything again */
#define ST7920_TERMINAL_AMBIGUOUS	0x04	/* say that UTF-8 may have been meant */

/* Start judging a write, which may go on with a character that the last one began. */
static inline struct st7920_guesser st7920_terminal_guesser(const struct st7920_terminal *term)
{
	struct st7920_guesser guesser = { term->utf8, term->lead, !!term->lead,
					  !!term->utf8.missing, false };

	return guesser;
}

/* Takes any bytes, split anywhere. Returns ST7920_TERMINAL_* bits. */
unsigned int st7920_terminal_write(struct st7920_terminal *term, struct st7920_panel *panel,
				   struct st7920_screen *screen, const u8 *bytes, size_t count);

#endif
