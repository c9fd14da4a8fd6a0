// SPDX-License-Identifier: GPL-2.0-only
/*
 * From 6.1 to 6.18 at least, the last close of /dev/fbN lets the module go before
 * it releases the panel, as does a commit that was not waited for. Both still
 * need our code and tables, so unloading waits until every panel is released.
 */

#include <linux/atomic.h>
#include <linux/iopoll.h>

#include <drm/drm_managed.h>

#include "unload.h"

/* Panels that are allocated, bound or not */
static atomic_t st7920_panels;

static void st7920_count_release(struct drm_device *drm, void *unused)
{
	atomic_dec(&st7920_panels);
}

int st7920_count_until_release(struct drm_device *drm)
{
	atomic_inc(&st7920_panels);
	return drmm_add_action_or_reset(drm, st7920_count_release, NULL);
}

/* This polls, since a wake-up could preempt the releasing task while it is in our code. */
void st7920_wait_for_release(void)
{
	int left;

	WARN_ON(read_poll_timeout(atomic_read, left, !left, 10 * USEC_PER_MSEC, 30 * USEC_PER_SEC,
				  false, &st7920_panels));
}
