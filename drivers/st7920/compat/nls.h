/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef ST7920_COMPAT_NLS_H
#define ST7920_COMPAT_NLS_H

#include <linux/nls.h>

/* Both of the ROM's encodings keep their signs, such as the degree, in their first rows. */
#define ST7920_FIRST_SIGN	0xa140
#define ST7920_LAST_SIGN	0xa3fe

/*
 * The two bytes of @character, or 0. From 6.1 to 6.18 at least, nls_cp950 knows
 * Latin-1's signs in the other direction only, so they are searched for.
 */
static inline u16 st7920_nls_wide_code(const struct nls_table *nls, u16 character)
{
	unsigned int code;
	wchar_t found;
	u8 bytes[2];

	if (nls->uni2char(character, bytes, sizeof(bytes)) == sizeof(bytes))
		return bytes[0] << 8 | bytes[1];

	for (code = ST7920_FIRST_SIGN; code <= ST7920_LAST_SIGN && character <= 0xff; code++) {
		bytes[0] = code >> 8;
		bytes[1] = code;
		if (nls->char2uni(bytes, sizeof(bytes), &found) > 1 && found == character)
			return code;
	}
	return 0;
}

#endif
