// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip does not say when it refreshes the glass, so vblanks are whole
 * multiples of the mode's period on the monotonic clock. DRM counts them by
 * their timestamps, so the timer need only run while a client waits for one.
 */

#include <linux/math64.h>
#include <linux/sched.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat/fbdev.h"
#include "compat/kms.h"
#include "st7920.h"

static ktime_t st7920_last_vblank(const struct st7920 *lcd)
{
	return div_u64(ktime_get_ns(), lcd->refresh_ns) * lcd->refresh_ns;
}

static ktime_t st7920_next_vblank(const struct st7920 *lcd)
{
	return ktime_add_ns(st7920_last_vblank(lcd), lcd->refresh_ns);
}

bool st7920_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = st7920_last_vblank(to_st7920(crtc->dev));
	*max_error = 0;
	return true;
}

static void st7920_start_vblank_timer(struct st7920 *lcd)
{
	hrtimer_start(&lcd->vblank_timer, st7920_next_vblank(lcd), HRTIMER_MODE_ABS);
}

int st7920_enable_vblank(struct drm_crtc *crtc)
{
	if (st7920_in_damage_work(crtc->dev))
		return -EBUSY;

	st7920_start_vblank_timer(to_st7920(crtc->dev));
	return 0;
}

/*
 * There is no .disable_vblank: DRM calls that from this very function, and under
 * locks that it takes. The timer runs out instead, once DRM turns it away.
 */
static enum hrtimer_restart st7920_vblank_tick(struct hrtimer *timer)
{
	struct st7920 *lcd = container_of(timer, struct st7920, vblank_timer);

	if (drm_crtc_handle_vblank(&lcd->crtc))
		st7920_start_vblank_timer(lcd);
	return HRTIMER_NORESTART;
}

/* For clients that are not DRM's. As in DRM's own FBIO_WAITFORVSYNC, no signal cuts it short. */
void st7920_sleep_until_vblank(struct st7920 *lcd)
{
	ktime_t next = st7920_next_vblank(lcd);

	do
		set_current_state(TASK_IDLE);
	while (schedule_hrtimeout(&next, HRTIMER_MODE_ABS));
}

/**
 * st7920_complete_commit - send a commit's event
 * @lcd: the panel
 * @event: the CRTC's
 * @flip: hold it until the first vblank after the frame has been sent
 */
void st7920_complete_commit(struct st7920 *lcd, struct drm_pending_vblank_event *event, bool flip)
{
	if (flip)
		st7920_wait_for_frame(lcd);

	spin_lock_irq(&lcd->drm.event_lock);
	if (flip && !drm_crtc_vblank_get(&lcd->crtc))
		drm_crtc_arm_vblank_event(&lcd->crtc, event);
	else
		drm_crtc_send_vblank_event(&lcd->crtc, event);
	spin_unlock_irq(&lcd->drm.event_lock);
}

static void st7920_vblank_release(struct drm_device *drm, void *unused)
{
	hrtimer_cancel(&to_st7920(drm)->vblank_timer);
}

int st7920_vblank_init(struct st7920 *lcd)
{
	const struct drm_display_mode *mode = &lcd->mode;

	/* The mode's clock is in kHz. */
	lcd->refresh_ns = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
	lcd->drm.vblank_disable_immediate = true;
	hrtimer_setup(&lcd->vblank_timer, st7920_vblank_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	return drm_vblank_init(&lcd->drm, 1) ?:
	       drmm_add_action_or_reset(&lcd->drm, st7920_vblank_release, NULL);
}
