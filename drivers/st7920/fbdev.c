// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fbN is DRM's own emulation, made prompt enough for a small panel. */

#include <linux/fb.h>
#include <linux/jiffies.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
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

/*
 * Through 6.18 at least, the emulation computes an empty rectangle for a write
 * that lies within one row and reaches its end, as when a client draws row by row.
 */
static ssize_t st7920_fb_write(struct fb_info *info, const char __user *user, size_t count,
			       loff_t *pos)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_clip_rect *clip = &helper->damage_clip;
	u32 pitch = info->fix.line_length;
	u32 start = *pos, row = start / pitch;
	ssize_t written;

	written = to_st7920(helper->dev)->emulation_ops->fb_write(info, user, count, pos);
	if (written <= 0 || start % pitch + written != pitch || row >= info->var.yres)
		return written;

	spin_lock_irq(&helper->damage_lock);
	clip->x1 = 0;
	clip->x2 = info->var.xres;
	clip->y1 = min_t(u32, clip->y1, row);
	clip->y2 = max_t(u32, clip->y2, row + 1);
	spin_unlock_irq(&helper->damage_lock);
	schedule_work(&helper->damage_work);

	return written;
}

static const struct fb_ops *st7920_amend_ops(struct fb_ops *ops, const struct fb_ops *original)
{
	*ops = *original;
	ops->fb_write = st7920_fb_write;
	return ops;
}

int st7920_fbdev_setup(struct st7920 *lcd)
{
	void *ops = drmm_kmalloc(&lcd->drm, sizeof(*lcd->emulation_ops), GFP_KERNEL);
	struct fb_info *info;

	if (!ops)
		return -ENOMEM;

	/* The one depth that every common fbdev client can draw in */
	drm_client_setup_with_color_mode(&lcd->drm, 32);

	info = st7920_deferred_fb(lcd);
	if (!info)
		return 0;

	lcd->emulation_ops = info->fbops;
	/* A client may be reading this pointer already, under no lock. */
	smp_store_release(&info->fbops, st7920_amend_ops(ops, lcd->emulation_ops));

	if (st7920_unshare_fbdefio(&lcd->drm, info))
		info->fbdefio->delay = msecs_to_jiffies(ST7920_MMAP_DELAY_MS);

	/*
	 * The emulation leaves it to fbcon to set the mode. Beside an HDMI console
	 * nothing would, and writes to /dev/fbN would never show.
	 */
	if (!READ_ONCE(lcd->screen.framebuffer_on))
		drm_kms_helper_hotplug_event(&lcd->drm);

	return st7920_hold_fb_pages(&lcd->drm, info);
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
