/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reading the chip's memory, and testing it, on a parallel bus with R/W wired. */
#ifndef ST7920_CORE_READBACK_H
#define ST7920_CORE_READBACK_H

#include "parallel.h"

/**
 * struct st7920_reader - what a read needs
 * @bus: one that can read
 * @timing: in force
 * @sent: kept true, also on failure; not cold
 * @plan: scratch
 *
 * Both calls leave the chip's modes disturbed: follow them with an update.
 */
struct st7920_reader {
	struct st7920_parallel *bus;
	const struct st7920_timing *timing;
	struct st7920_sent *sent;
	struct st7920_plan *plan;
};

/* ST7920_IOC_READ_RAM: validates @arg, then fills it. */
int st7920_read_line(const struct st7920_reader *reader, struct st7920_ram_line *arg);

/* ST7920_IOC_SELFTEST. Faulty memory is a result, not an error. */
int st7920_selftest(const struct st7920_reader *reader, struct st7920_image *scratch,
		    struct st7920_selftest *result);

#endif
