// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "update.h"

#define RETRY_MIN_MS	4
#define RETRY_MAX_MS	1000

bool st7920_update_start(struct st7920_update *update, const struct st7920_image *wanted,
			 const struct st7920_timing *timing)
{
	if (update->sent->cold && update->has_reset) {
		st7920_sent_reset(update->sent);
		update->faults &= ~ST7920_STATUS_REVERSE_IN_DOUBT;
	}

	st7920_plan_update(update->plan, update->sent, wanted, timing);
	return update->plan->count;
}

void st7920_update_cut_short(struct st7920_update *update)
{
	if (!st7920_plan_failed(update->plan, update->sent))
		return;

	/* A Reverse may have arrived or not, and only a reset settles that. */
	if (update->has_reset)
		st7920_sent_reset(update->sent);
	else
		update->faults |= ST7920_STATUS_REVERSE_IN_DOUBT;
}

bool st7920_update_finish(struct st7920_update *update, bool sent_all, u32 bus_faults)
{
	bool too_fast = bus_faults & ~update->faults & ST7920_STATUS_TOO_FAST;

	update->faults |= bus_faults;
	if (!sent_all)
		st7920_update_cut_short(update);

	/* Earlier updates may have gone too fast as well, unnoticed, so nothing is kept. */
	if (too_fast)
		st7920_forget_initialisation(update->sent);
	return too_fast;
}

u32 st7920_retry_ms(u32 last_ms)
{
	return st7920_min(st7920_max(2 * last_ms, RETRY_MIN_MS), RETRY_MAX_MS);
}

bool st7920_repair_is_due(struct st7920_repair *repair, u32 period, u64 now)
{
	u32 interval = period ? st7920_max(period / ST7920_REPAIR_SLICES, 1) : 0;

	if (interval != repair->interval) {
		repair->interval = interval;
		repair->due = now + interval;
	}
	return interval && repair->due <= now;
}

/* Slices are due at fixed times, so that a busy bus does not stretch the period. */
unsigned int st7920_repair_start(struct st7920_repair *repair, struct st7920_sent *sent, u64 now,
				 unsigned int most)
{
	unsigned int count;

	for (count = 0; count < most && repair->due <= now; count++) {
		st7920_forget_slice(sent);
		repair->due += repair->interval;
	}
	return count;
}

/* On a bus that is too slow for the period, the repair alone takes half at most. */
void st7920_repair_finish(struct st7920_repair *repair, u64 now, u64 busy)
{
	if (repair->due < now + busy)
		repair->due = now + busy;
}
