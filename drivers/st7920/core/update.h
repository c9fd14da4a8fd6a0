/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What to do when an update goes wrong, and when to repair. The module and the
 * library both follow this, and themselves only sleep, send and save:
 *
 *	while (st7920_update_start(update, wanted, timing)) {
 *		if (update->plan->was_cold)
 *			pulse the reset pin, and wait for the chip to power up;
 *		send update->plan;
 *		if (!st7920_update_finish(update, all of it was sent, the bus's faults))
 *			break;
 *	}
 *	if (the bus failed)
 *		try again after st7920_retry_ms();
 */
#ifndef ST7920_CORE_UPDATE_H
#define ST7920_CORE_UPDATE_H

#include "plan.h"

#define ST7920_FAULTS \
	(ST7920_STATUS_TOO_FAST | ST7920_STATUS_NO_CS_HIGH | ST7920_STATUS_REVERSE_IN_DOUBT)

/**
 * struct st7920_update - one chip, as its updates need it
 * @sent: what the chip holds
 * @plan: the latest
 * @has_reset: the reset pin is wired
 * @faults: those of ST7920_FAULTS that are known
 */
struct st7920_update {
	struct st7920_sent *sent;
	struct st7920_plan *plan;
	bool has_reset;
	u32 faults;
};

/* Make the plan, as st7920_plan_update() does. Returns whether it has anything to send. */
bool st7920_update_start(struct st7920_update *update, const struct st7920_image *wanted,
			 const struct st7920_timing *timing);

/*
 * Claim only what is true however little of the plan arrives. A caller that can
 * be killed does this to a copy, and saves that before it sends.
 */
void st7920_update_cut_short(struct st7920_update *update);

/* Returns true if the update is to be started again at once, whatever the bus returned. */
bool st7920_update_finish(struct st7920_update *update, bool sent_all, u32 bus_faults);

/* The pause before the next try, given the one before this try, or 0 */
u32 st7920_retry_ms(u32 last_ms);

/**
 * struct st7920_repair - the repair's schedule, in ticks of the caller's clock; starts as zeroes
 * @interval: from one slice to the next, or 0 while there is no repair
 * @due: when the next slice is
 */
struct st7920_repair {
	u32 interval;
	u64 due;
};

/* @period is the length of a round, or 0 for no repair. Returns whether a slice is due. */
bool st7920_repair_is_due(struct st7920_repair *repair, u32 period, u64 now);

/* Forget the slices that are due, but at most @most of them. Returns how many. */
unsigned int st7920_repair_start(struct st7920_repair *repair, struct st7920_sent *sent, u64 now,
				 unsigned int most);

/* The slices took the bus for @busy, which is 0 if they went along with a client's change. */
void st7920_repair_finish(struct st7920_repair *repair, u64 now, u64 busy);

#endif
