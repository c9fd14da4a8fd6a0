/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The parallel bus protocol, 8 or 4 bits wide, over whatever moves the pins. */
#ifndef ST7920_CORE_PARALLEL_H
#define ST7920_CORE_PARALLEL_H

#include "plan.h"

struct st7920_parallel;

/**
 * struct st7920_pin_ops - the pins and a clock; an int is a negative errno on failure
 * @drive: lower R/W, then set RS and drive the data lines. On a 4-bit bus
 *	the low four bits of @data are for DB4-7.
 * @listen: release the data lines, then set RS and raise R/W
 * @sample: return the data lines, numbered as for @drive
 * @enable: set E
 * @wait: for at least this long
 * @now: monotonic nanoseconds
 *
 * @listen and @sample are called only on a bus that can read.
 */
struct st7920_pin_ops {
	int (*drive)(struct st7920_parallel *bus, bool rs, u8 data);
	int (*listen)(struct st7920_parallel *bus, bool rs);
	int (*sample)(struct st7920_parallel *bus);
	int (*enable)(struct st7920_parallel *bus, bool high);
	void (*wait)(struct st7920_parallel *bus, u32 ns);
	u64 (*now)(struct st7920_parallel *bus);
};

/**
 * struct st7920_parallel - one bus; embed it, and zero what is not set
 * @pins: set by the owner
 * @narrow: 4 data lines; set by the owner
 * @can_read: R/W is wired, so the busy flag paces the bus; set by the owner
 * @last_kind: of the latest operation
 * @last_ns: when that ended. An owner that takes the pins over from another
 *	sets it to now, and @last_kind to ST7920_OP_BLIND.
 * @strobes: counts write strobes
 */
struct st7920_parallel {
	const struct st7920_pin_ops *pins;
	bool narrow;
	bool can_read;
	u8 last_kind;
	u64 last_ns;
	u64 strobes;
};

/* These return a negative errno on failure: -ETIMEDOUT for a stuck busy flag. */

int st7920_parallel_send(struct st7920_parallel *bus, const struct st7920_plan *plan,
			 const struct st7920_timing *timing);

/* Wait until the chip is idle, and return its address counter. */
int st7920_parallel_read_address(struct st7920_parallel *bus);

/* Read from the address that was just set. The dummy read is done here. */
int st7920_parallel_read_words(struct st7920_parallel *bus, u16 *words, unsigned int count);

#endif
