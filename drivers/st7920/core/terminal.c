// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Accepted:
 *	0x20-0x7f	a half-width character
 *	0x80-0xff	a wide character in the ROM's encoding, or UTF-8: see encoding.h
 *	0x00-0x03	that glyph
 *	\b \t \n \f \r
 *	ESC[2J ESC[H	clear, home
 *	ESC%G ESC%@	UTF-8 from now on; back to the default
 *	ESC[L and one of D d C c B b + - * l r L R k I, or F f N n to no effect
 *	ESC[Lx3y1;	move; either part may be left out
 *	ESC[LG0...;	define a glyph by 64 hex digits, or by up to 16 for 8x8 dots
 *
 * Nothing is an error, as a write() has no way to say where it went wrong:
 *	ESC[31m, ESC[Lq		other escapes are dropped whole
 *	ESC[Lx99; ESC[LG7..;	and so is one whose argument is out of range
 *	ESC[Lx3\n		a control character abandons an escape, and acts
 *	\a			other control characters are dropped
 *	0xff 0xff		what the ROM does not have shows as "?"
 */

#include "showing.h"
#include "terminal.h"

#define ESC			0x1b

#define GLYPH_DIGITS		(4 * ST7920_GLYPH_ROWS)
#define SMALL_GLYPH_DIGITS	16

struct writer {
	struct st7920_terminal *term;
	struct st7920_panel *panel;
	struct st7920_screen *screen;
	struct st7920_modes *modes;		/* of @screen */
	unsigned int columns;
	unsigned int rows;
	unsigned int requests;
};

static void put_cells(struct writer *w, unsigned int row, unsigned int column, const u8 *codes,
		      unsigned int count)
{
	const struct st7920_geometry *geo = &w->screen->geo;
	unsigned int i, y;

	for (i = column; i < column + count; i++) {
		if (!w->screen->tags[st7920_cell_index(geo, row, i)])
			continue;

		for (y = row * ST7920_CELL_HEIGHT; y < (row + 1) * ST7920_CELL_HEIGHT; y++)
			w->screen->canvas[st7920_pixel_word(geo, i * ST7920_CELL_WIDTH, y)] &=
				i % 2 ? 0xff00 : 0x00ff;
	}

	st7920_screen_put_text(w->screen, row, column, codes, count);
	st7920_text_is_written(w->screen);
}

static void erase(struct writer *w, unsigned int row, unsigned int from, unsigned int to)
{
	u8 spaces[ST7920_TEXT_MAX];

	memset(spaces, ' ', sizeof(spaces));
	put_cells(w, row, from, spaces, to - from);
}

static u8 cursor_cell(const struct writer *w)
{
	return st7920_cell_index(&w->screen->geo, w->modes->row, w->modes->column);
}

static void move_to(struct writer *w, unsigned int row, unsigned int column)
{
	w->modes->row = row;
	w->modes->column = column;
	w->term->past_edge = false;
	w->term->line_end = 0;
}

static void shift_left(struct writer *w, int steps)
{
	w->modes->shift = (u8)(w->modes->shift + steps) % ST7920_SHIFT_STEPS;
}

/* Rows do not wrap: the cursor stops at the edge, and the rest of the row is dropped. */
static void advance_to(struct writer *w, int column)
{
	int last = w->columns - 1;
	int stop = column < 0 ? 0 : column > last ? last : column;

	if (w->modes->entry & ST7920_ENTRY_SHIFT)
		shift_left(w, stop / 2 - w->modes->column / 2);

	w->modes->column = stop;
	w->term->past_edge = stop != column;
	w->term->line_end = 0;
}

static void print(struct writer *w, const u8 *codes, unsigned int count)
{
	bool backwards = w->modes->entry & ST7920_ENTRY_DECREMENT;
	int column;

	/* A wide character covers a pair of cells, so it may need a space first. */
	if (count == 2 && w->modes->column % 2 != backwards && !w->term->past_edge) {
		erase(w, w->modes->row, w->modes->column, w->modes->column + 1);
		advance_to(w, w->modes->column + (backwards ? -1 : 1));
	}
	if (w->term->past_edge)
		return;

	column = backwards ? w->modes->column + 1 - count : w->modes->column;
	put_cells(w, w->modes->row, column, codes, count);
	advance_to(w, backwards ? column - 1 : column + (int)count);
}

static void print_narrow(struct writer *w, u8 code)
{
	print(w, &code, 1);
}

static void print_wide(struct writer *w, u8 high, u8 low)
{
	const u8 codes[] = { high, low };

	print(w, codes, 2);
}

/* The first column that the text of this row has not reached */
static unsigned int next_column(const struct writer *w)
{
	return w->modes->column + (w->term->past_edge && w->modes->column);
}

static void erase_from(struct writer *w, unsigned int column)
{
	if (column < w->columns)
		erase(w, w->modes->row, column, w->columns);
}

/* Where the line ends if a newline comes next. CR LF must not erase the line that it ends. */
static unsigned int line_end(const struct writer *w)
{
	return st7920_max(next_column(w), w->term->line_end);
}

static void carriage_return(struct writer *w)
{
	unsigned int end = line_end(w);

	move_to(w, w->modes->row, 0);
	w->term->line_end = end;
}

static void backspace(struct writer *w)
{
	unsigned int end = next_column(w);
	unsigned int row = w->modes->row;
	const u8 *codes = &w->screen->codes[st7920_cell_index(&w->screen->geo, row, 0)];
	unsigned int start = end - 1;

	if (!end)
		return;

	if (start % 2 && st7920_starts_wide(codes[start - 1]))
		start--;
	erase(w, row, start, end);
	move_to(w, row, start);
}

static void newline(struct writer *w)
{
	unsigned int row = w->modes->row + 1;

	erase_from(w, line_end(w));
	if (row == w->screen->geo.height / ST7920_CELL_HEIGHT || row == w->rows)
		row = 0;
	move_to(w, row, 0);
}

static void home(struct writer *w)
{
	move_to(w, 0, 0);
	w->modes->shift = 0;
}

static void clear(struct writer *w)
{
	unsigned int row;

	for (row = 0; row < w->rows; row++)
		erase(w, row, 0, w->columns);
	home(w);
}

static void control(struct writer *w, u8 byte)
{
	switch (byte) {
	case '\b':
		backspace(w);
		break;
	case '\t':
		print_narrow(w, ' ');
		break;
	case '\n':
		newline(w);
		break;
	case '\f':
		clear(w);
		break;
	case '\r':
		carriage_return(w);
		break;
	default:
		if (byte < ST7920_GLYPH_SLOTS)
			print_wide(w, 0, 2 * byte);
	}
}

static void lcd_command(struct writer *w, u8 command)
{
	struct st7920_modes *modes = w->modes;

	switch (command) {
	case 'D':
	case 'd':
		modes->power = command == 'D' ? ST7920_POWER_ON : ST7920_POWER_BLANK;
		break;
	case 'C':
	case 'B':
		modes->cursor |= command == 'C' ? ST7920_CURSOR_UNDERLINE : ST7920_CURSOR_BLINK;
		st7920_text_is_written(w->screen);
		break;
	case 'c':
	case 'b':
		modes->cursor &= ~(command == 'c' ? ST7920_CURSOR_UNDERLINE : ST7920_CURSOR_BLINK);
		break;
	case '+':
	case '-':
		modes->backlight = command == '+';
		break;
	case '*':
		w->requests |= ST7920_TERMINAL_FLASH;
		break;
	case 'l':
		move_to(w, modes->row, st7920_max(next_column(w), 1) - 1);
		break;
	case 'r':
		move_to(w, modes->row, st7920_min(modes->column + 1, w->columns - 1));
		break;
	case 'L':
	case 'R':
		shift_left(w, command == 'L' ? 1 : -1);
		break;
	case 'k':
		erase_from(w, next_column(w));
		break;
	case 'I':
		clear(w);
		modes->power = ST7920_POWER_ON;
		modes->cursor = 0;
		modes->entry = 0;
		modes->scroll = 0;
		modes->reverse = 0;
		w->requests |= ST7920_TERMINAL_REFRESH;
		break;
	}
}

static int hex_digit(u8 c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 'a' - 'A';
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* "x3y1" */
static void lcd_move(struct writer *w, const u8 *arg, const u8 *end)
{
	unsigned int column = w->modes->column;
	unsigned int row = w->modes->row;

	while (arg < end) {
		u8 axis = *arg++;
		unsigned int *value = axis == 'x' ? &column : &row;
		const u8 *digits = arg;

		for (*value = 0; arg < end && *arg >= '0' && *arg <= '9'; arg++)
			*value = st7920_min(*value * 10 + *arg - '0', ST7920_MAP_CELLS);
		if (arg == digits || (axis != 'x' && axis != 'y'))
			return;
	}

	if (row < w->rows && column < w->columns)
		move_to(w, row, column);
}

static u8 double_dots(u8 nibble)
{
	return (nibble & 8) * 24 | (nibble & 4) * 12 | (nibble & 2) * 6 | (nibble & 1) * 3;
}

/* The slot, then the dots */
static void lcd_glyph(struct writer *w, const u8 *arg, const u8 *end)
{
	u16 rows[ST7920_GLYPH_ROWS] = { 0 };
	unsigned int slot, digits, i;

	if (arg == end)
		return;

	slot = *arg++ - '0';
	digits = end - arg;
	if (slot >= ST7920_GLYPH_SLOTS ||
	    (digits != GLYPH_DIGITS && (digits > SMALL_GLYPH_DIGITS || digits % 2)))
		return;

	for (i = 0; i < digits; i++) {
		int nibble = hex_digit(arg[i]);

		if (nibble < 0)
			return;

		if (digits == GLYPH_DIGITS) {
			rows[i / 4] = rows[i / 4] << 4 | nibble;
		} else {
			/* A glyph made for an HD44780, at twice the size */
			rows[i & ~1] = rows[i & ~1] << 8 | double_dots(nibble);
			rows[i | 1] = rows[i & ~1];
		}
	}
	memcpy(&w->screen->glyphs[slot * ST7920_GLYPH_ROWS], rows, sizeof(rows));
}

/* Run the escape if @byte, which was just added to it, ends it. Returns whether it did. */
static bool finish_escape(struct writer *w, u8 byte)
{
	const u8 *escape = w->term->escape;
	unsigned int length = w->term->length;

	if (escape[0] == '%' && length == 2 && (byte == 'G' || byte == '@'))
		w->panel->encoding = byte == 'G' ? ST7920_ENCODING_UTF8 : ST7920_ENCODING_AUTO;
	if (escape[0] != '[')
		return byte >= '0';	/* the likes of ESC ( B take one more */
	if (length == 1)
		return false;

	if (escape[1] != 'L') {
		if (length == 2 && byte == 'H')
			home(w);
		else if (length == 3 && escape[1] == '2' && byte == 'J')
			clear(w);
		return byte >= '@';
	}
	if (length == 2)
		return false;

	if (escape[2] != 'x' && escape[2] != 'y' && escape[2] != 'G') {
		lcd_command(w, byte);
		return true;
	}
	if (byte != ';')
		return false;

	if (length > ST7920_ESCAPE_MAX)
		return true;
	if (escape[2] == 'G')
		lcd_glyph(w, escape + 3, escape + length - 1);
	else
		lcd_move(w, escape + 2, escape + length - 1);
	return true;
}

static void print_character(struct writer *w, u32 character)
{
	u16 code = st7920_rom_code(w->screen, character, w->term->find_wide, w->term->table);

	if (code > 0xff)
		print_wide(w, code >> 8, code);
	else if (code)
		print_narrow(w, code);
}

/* Returns whether @byte went into a character that was under way. */
static bool continue_character(struct writer *w, u8 byte)
{
	struct st7920_terminal *term = w->term;
	u8 lead = term->lead;

	term->lead = 0;
	if (lead && st7920_is_wide_code(w->screen, lead, byte) && byte >= ' ') {
		print_wide(w, lead, byte);
		return true;
	}
	if (!lead && !term->utf8.missing)
		return false;

	if (lead || !st7920_utf8_take(&term->utf8, byte)) {
		print_narrow(w, '?');
		return false;
	}
	if (!term->utf8.missing)
		print_character(w, term->utf8.character);
	return true;
}

static void start_character(struct writer *w, u8 byte)
{
	u8 encoding = w->panel->encoding;

	if (encoding == ST7920_ENCODING_AUTO && w->term->guess == ST7920_GUESS_EITHER)
		w->requests |= ST7920_TERMINAL_AMBIGUOUS;
	if (encoding == ST7920_ENCODING_AUTO && w->term->guess == ST7920_GUESS_UTF8)
		encoding = ST7920_ENCODING_UTF8;

	if (encoding != ST7920_ENCODING_UTF8)
		w->term->lead = byte;
	else if (!st7920_utf8_take(&w->term->utf8, byte))
		print_narrow(w, '?');
}

static void take_byte(struct writer *w, u8 byte)
{
	struct st7920_terminal *term = w->term;

	if (continue_character(w, byte))
		return;

	if (byte < ' ') {
		term->in_escape = byte == ESC;
		term->length = 0;
		control(w, byte);
	} else if (term->in_escape) {
		if (term->length < ST7920_ESCAPE_MAX)
			term->escape[term->length] = byte;
		term->length = st7920_min(term->length, ST7920_ESCAPE_MAX) + 1;
		term->in_escape = !finish_escape(w, byte);
	} else if (st7920_starts_wide(byte)) {
		start_character(w, byte);
	} else {
		print_narrow(w, byte);
	}
}

unsigned int st7920_terminal_write(struct st7920_terminal *term, struct st7920_panel *panel,
				   struct st7920_screen *screen, const u8 *bytes, size_t count)
{
	struct writer w = {
		.term = term,
		.panel = panel,
		.screen = screen,
		.modes = &screen->modes,
		.columns = st7920_map_columns(&screen->geo),
		.rows = st7920_map_rows(&screen->geo),
	};

	/* Someone else has moved the cursor, so forget what led up to it. */
	if (term->last_cell != cursor_cell(&w))
		move_to(&w, w.modes->row, w.modes->column);

	while (count--)
		take_byte(&w, *bytes++);

	term->last_cell = cursor_cell(&w);
	return w.requests;
}
