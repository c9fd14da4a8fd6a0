/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Operations on the chip, and the time that must pass between two of them. */
#ifndef ST7920_CORE_TIMING_H
#define ST7920_CORE_TIMING_H

#include "base.h"

/**
 * enum st7920_op_kind - what a byte is to the chip
 * @ST7920_OP_DATA: half of a RAM word; the only kind with RS high
 * @ST7920_OP_ADDRESS: an instruction that sets a RAM address
 * @ST7920_OP_MODE: any other instruction, except for the two below
 * @ST7920_OP_CLEAR: the initialisation's Display Clear
 * @ST7920_OP_BLIND: a Function Set for a chip whose state is in doubt. The
 *	busy flag means nothing yet, and a 4-bit bus sends only its high nibble.
 */
enum st7920_op_kind {
	ST7920_OP_DATA,
	ST7920_OP_ADDRESS,
	ST7920_OP_MODE,
	ST7920_OP_CLEAR,
	ST7920_OP_BLIND,
};

struct st7920_op {
	u8 kind;
	u8 byte;
};

/* Check @timing, and fill in the gaps if it names a profile: 0 or -EINVAL. */
int st7920_timing_resolve(struct st7920_timing *timing);

/* "datasheet", "standard", "fast", "custom"; NULL past the last */
const char *st7920_timing_name(unsigned int profile);

/* From the last bit of an operation of kind @prev to the last bit of the next */
u32 st7920_gap_ns(const struct st7920_timing *timing, unsigned int prev, unsigned int next);

#endif
