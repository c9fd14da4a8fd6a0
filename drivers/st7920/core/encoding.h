/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* UTF-8 for write(): telling it from the ROM's own encoding, and finding its characters. */
#ifndef ST7920_CORE_ENCODING_H
#define ST7920_CORE_ENCODING_H

#include "screen.h"

/**
 * struct st7920_utf8 - a decoder; starts as zeroes
 * @character: so far; whole once nothing is missing
 * @length: of its sequence, in bytes
 * @missing: how many of those are still to come
 */
struct st7920_utf8 {
	u32 character;
	u8 length;
	u8 missing;
};

/* Returns false, and starts afresh, if @byte cannot come next. */
bool st7920_utf8_take(struct st7920_utf8 *utf8, u8 byte);

/**
 * enum st7920_guess - what a write is in
 * @ST7920_GUESS_ROM: it is not UTF-8, or has nothing above ASCII
 * @ST7920_GUESS_UTF8: it is valid UTF-8, and not valid in the ROM's encoding
 * @ST7920_GUESS_EITHER: it is valid as both, and is taken as the ROM's
 */
enum st7920_guess {
	ST7920_GUESS_ROM,
	ST7920_GUESS_UTF8,
	ST7920_GUESS_EITHER,
};

/**
 * struct st7920_guesser - a write so far, read in both ways
 * @utf8: its last character as UTF-8
 * @lead: the first byte of an unfinished character of the ROM, or 0
 * @not_utf8: that reading has failed
 * @not_rom: likewise
 * @has_utf8: there was a whole UTF-8 character above ASCII
 */
struct st7920_guesser {
	struct st7920_utf8 utf8;
	u8 lead;
	bool not_utf8;
	bool not_rom;
	bool has_utf8;
};

/* These two read only the constant part of @screen. */
void st7920_guess_more(struct st7920_guesser *guesser, const struct st7920_screen *screen,
		       const u8 *bytes, size_t count);
enum st7920_guess st7920_guess_result(const struct st7920_guesser *guesser,
				      const struct st7920_screen *screen);

/* Between Unicode and the ROM's half-width pictures. Each gives 0 for anything else. */
u16 st7920_picture_character(u8 code);
u8 st7920_picture_code(u32 character);

/* The two bytes of a character in GBK or Big5, whichever the ROM is part of, or 0 */
typedef u16 (*st7920_find_wide_t)(const void *table, u16 character);

/*
 * The code that shows a character above ASCII: one byte or two, "?" if the ROM
 * lacks it, or 0 if it takes no room. @find_wide may be NULL.
 */
u16 st7920_rom_code(const struct st7920_screen *screen, u32 character,
		    st7920_find_wide_t find_wide, const void *table);

#endif
