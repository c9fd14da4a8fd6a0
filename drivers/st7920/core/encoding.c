// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "encoding.h"

#define FIRST_PICTURE_CODE	0x02
#define HOUSE			0x2302
#define HOUSE_CODE		0x7f
#define NO_BREAK_SPACE		0xa0

/* The kernel's decoder needs a whole sequence at once, but a write may end anywhere. */
bool st7920_utf8_take(struct st7920_utf8 *utf8, u8 byte)
{
	static const u32 least[] = { 0, 0, 0x80, 0x800, 0x10000 };

	if (!utf8->missing) {
		if (byte >= 0x80 && (byte < 0xc2 || byte > 0xf4))
			return false;
		utf8->length = 1 + (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
		utf8->missing = utf8->length - 1;
		utf8->character = utf8->missing ? byte & 0x3f >> utf8->missing : byte;
		return true;
	}

	if ((byte & 0xc0) != 0x80) {
		utf8->missing = 0;
		return false;
	}

	utf8->character = utf8->character << 6 | (byte & 0x3f);
	if (--utf8->missing)
		return true;

	/* Neither overlong, nor past Unicode's end, nor half of a UTF-16 pair */
	return utf8->character >= least[utf8->length] && utf8->character <= 0x10ffff &&
	       (utf8->character < 0xd800 || utf8->character > 0xdfff);
}

void st7920_guess_more(struct st7920_guesser *guesser, const struct st7920_screen *screen,
		       const u8 *bytes, size_t count)
{
	for (; count && !guesser->not_utf8; count--, bytes++) {
		u8 lead = guesser->lead;

		guesser->not_utf8 = !st7920_utf8_take(&guesser->utf8, *bytes);
		guesser->has_utf8 |= *bytes >= 0x80 && !guesser->utf8.missing;

		guesser->not_rom |= lead && !st7920_is_wide_code(screen, lead, *bytes);
		guesser->lead = !lead && *bytes >= 0x80 ? *bytes : 0;
	}
}

enum st7920_guess st7920_guess_result(const struct st7920_guesser *guesser,
				      const struct st7920_screen *screen)
{
	/* There is no telling what is valid in a private encoding. */
	if (guesser->not_utf8 || screen->info.rom == ST7920_ROM_RAW)
		return ST7920_GUESS_ROM;

	/* Half a character counts against the ROM, unless the UTF-8 is cut short too. */
	if (guesser->not_rom || (guesser->lead && !guesser->utf8.missing))
		return ST7920_GUESS_UTF8;
	return guesser->has_utf8 ? ST7920_GUESS_EITHER : ST7920_GUESS_ROM;
}

/* Combining accents, joiners and direction marks, variation selectors, the byte order mark */
static bool takes_no_room(u32 character)
{
	return (character >= 0x300 && character <= 0x36f) ||
	       (character >= 0x200b && character <= 0x200f) ||
	       (character >= 0xfe00 && character <= 0xfe0f) || character == 0xfeff;
}

/* The half-width pictures are those of code page 437. */
u16 st7920_picture_character(u8 code)
{
	static const u16 pictures[' ' - FIRST_PICTURE_CODE] = {
		0x263b, 0x2665, 0x2666, 0x2663, 0x2660, 0x2022, 0x25d8, 0x25cb, 0x25d9, 0x2642,
		0x2640, 0x266a, 0x266b, 0x263c, 0x25ba, 0x25c4, 0x2195, 0x203c, 0x00b6, 0x00a7,
		0x25ac, 0x21a8, 0x2191, 0x2193, 0x2192, 0x2190, 0x221f, 0x2194, 0x25b2, 0x25bc,
	};

	if (code >= FIRST_PICTURE_CODE && code < ' ')
		return pictures[code - FIRST_PICTURE_CODE];
	return code == HOUSE_CODE ? HOUSE : 0;
}

u8 st7920_picture_code(u32 character)
{
	u8 code;

	for (code = FIRST_PICTURE_CODE; code < ' '; code++)
		if (st7920_picture_character(code) == character)
			return code;
	return character == HOUSE ? HOUSE_CODE : 0;
}

u16 st7920_rom_code(const struct st7920_screen *screen, u32 character,
		    st7920_find_wide_t find_wide, const void *table)
{
	u16 code = st7920_picture_code(character);

	if (code || takes_no_room(character))
		return code;
	if (character == NO_BREAK_SPACE)
		return ' ';

	code = find_wide && character <= 0xffff ? find_wide(table, character) : 0;
	return code > 0xff && st7920_is_wide_code(screen, code >> 8, code) ? code : '?';
}
