// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fbN is DRM's own emulation, made prompt enough for a small panel. */

#include <linux/fb.h>
#include <linux/jiffies.h>

#include <drm/drm_drv.h>
#include <drm/drm_probe_helper.h>

#include "compat/fbdev.h"
#include "st7920.h"

/* How long writes through a mapping gather. DRM's 50 ms is three refreshes of the glass. */
#define ST7920_MMAP_DELAY_MS	5

static struct fb_info *st7920_deferred_fb(struct st7920 *lcd)
{
	struct drm_fb_helper *helper = lcd->drm.fb_helper;
	struct fb_info *info = helper ? st7920_fb_info(helper) : NULL;

	return info && info->fbdefio ? info : NULL;
}

void st7920_fbdev_setup(struct st7920 *lcd)
{
	struct fb_info *info;

	/* The one depth that every common fbdev client can draw in */
	drm_client_setup_with_color_mode(&lcd->drm, 32);

	info = st7920_deferred_fb(lcd);
	if (!info)
		return;

	if (st7920_unshare_fbdefio(&lcd->drm, info))
		info->fbdefio->delay = msecs_to_jiffies(ST7920_MMAP_DELAY_MS);

	/*
	 * The emulation leaves it to fbcon to set the mode. Beside an HDMI console
	 * nothing would, and writes to /dev/fbN would never show.
	 */
	if (!READ_ONCE(lcd->screen.framebuffer_on))
		drm_kms_helper_hotplug_event(&lcd->drm);
}

/* Carry what has been drawn on /dev/fbN into the screen. */
void st7920_fbdev_flush(struct st7920 *lcd)
{
	struct fb_info *info;
	int idx;

	if (!drm_dev_enter(&lcd->drm, &idx))
		return;

	info = st7920_deferred_fb(lcd);
	if (info) {
		flush_delayed_work(&info->deferred_work);
		flush_work(&lcd->drm.fb_helper->damage_work);
	}

	drm_dev_exit(idx);
}
