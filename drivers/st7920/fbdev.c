// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN is DRM's own emulation, made prompt enough for a small panel. Only
 * here can the console be told from a program, so some operations are wrapped.
 */

#include <linux/console.h>
#include <linux/jiffies.h>
#include <linux/uaccess.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "compat/fbdev.h"
#include "fbdev.h"

/* How long writes through a mapping gather. DRM's 50 ms is three refreshes of the glass. */
#define ST7920_MMAP_DELAY_MS	5

static struct fb_info *st7920_deferred_fb(struct st7920 *lcd)
{
	struct drm_fb_helper *helper = lcd->drm.fb_helper;
	struct fb_info *info = helper ? st7920_fb_info(helper) : NULL;

	return info && info->fbdefio ? info : NULL;
}

static void st7920_fb_program_draws(struct st7920 *lcd)
{
	WRITE_ONCE(lcd->fbdev->has_picture, true);
	st7920_program_draws(lcd, false);
}

static ssize_t st7920_fb_write(struct fb_info *info, const char __user *user, size_t count,
			       loff_t *pos)
{
	struct st7920 *lcd = st7920_of_fb(info);
	u32 start = *pos;
	ssize_t written;

	if (count)
		st7920_fb_program_draws(lcd);

	written = lcd->fbdev->ops.own->fb_write(info, user, count, pos);
	if (written > 0)
		st7920_damage_row_end(info, start, written);
	return written;
}

static vm_fault_t st7920_fb_page_mkwrite(struct vm_fault *vmf)
{
	struct st7920 *lcd = st7920_of_fb(vmf->vma->vm_file->private_data);

	st7920_fb_program_draws(lcd);
	return lcd->fbdev->vm_ops.own->page_mkwrite(vmf);
}

/* The caller holds @info->mm_lock. */
static int st7920_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct st7920_fbdev *fbdev = st7920_of_fb(info)->fbdev;
	int ret;

	ret = fbdev->ops.own->fb_mmap(info, vma);
	if (ret)
		return ret;

	if (!fbdev->vm_ops.own) {
		fbdev->vm_ops.own = vma->vm_ops;
		fbdev->vm_ops.copy = *vma->vm_ops;
		fbdev->vm_ops.copy.page_mkwrite = st7920_fb_page_mkwrite;
	}
	vma->vm_ops = &fbdev->vm_ops.copy;
	return 0;
}

/* The emulation would wait under a lock that holds back the frame that was just drawn. */
static int st7920_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	/* That is its only ioctl. */
	if (cmd != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	st7920_sleep_until_vblank(st7920_of_fb(info));
	return 0;
}

/*
 * The emulation takes a smaller resolution, and then any offset that fits that. But
 * the plane keeps the panel's size, and the offset would be reported and not shown.
 */
static int st7920_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct st7920 *lcd = st7920_of_fb(info);
	int ret;

	ret = lcd->fbdev->ops.own->fb_check_var(var, info);
	if (ret)
		return ret;

	if ((u64)var->xoffset + lcd->mode.hdisplay > var->xres_virtual ||
	    (u64)var->yoffset + lcd->mode.vdisplay > var->yres_virtual)
		return -EINVAL;
	return 0;
}

static void st7920_amend_ops(struct st7920_fbdev *fbdev, struct fb_info *info)
{
	fbdev->ops.own = info->fbops;
	fbdev->ops.copy = *info->fbops;
	fbdev->ops.copy.fb_write = st7920_fb_write;
	fbdev->ops.copy.fb_mmap = st7920_fb_mmap;
	fbdev->ops.copy.fb_check_var = st7920_fb_check_var;
	fbdev->ops.copy.fb_ioctl = st7920_fb_ioctl;
	fbdev->ops.copy.fb_compat_ioctl = st7920_fb_ioctl;
	fbdev->ops.copy.fb_fillrect = st7920_console_fillrect;
	fbdev->ops.copy.fb_imageblit = st7920_console_imageblit;

	console_lock();
	lock_fb_info(info);
	st7920_console_init(info);
	/* A client may be reading this pointer already, under no lock. */
	smp_store_release(&info->fbops, &fbdev->ops.copy);
	unlock_fb_info(info);
	console_unlock();
}

int st7920_fbdev_setup(struct st7920 *lcd)
{
	struct fb_info *info;

	lcd->fbdev = drmm_kzalloc(&lcd->drm, sizeof(*lcd->fbdev), GFP_KERNEL);
	if (!lcd->fbdev)
		return -ENOMEM;

	drm_client_setup_with_color_mode(&lcd->drm, lcd->fbdev_bpp);

	info = st7920_deferred_fb(lcd);
	if (!info)
		return 0;

	st7920_amend_ops(lcd->fbdev, info);
	st7920_console_repaint(info);

	if (st7920_unshare_fbdefio(&lcd->drm, info))
		info->fbdefio->delay = msecs_to_jiffies(ST7920_MMAP_DELAY_MS);

	/*
	 * The emulation leaves it to fbcon to set the mode. Beside an HDMI console
	 * nothing would, and writes to /dev/fbN would never show.
	 */
	if (!READ_ONCE(lcd->panel.shared.framebuffer_on))
		drm_kms_helper_hotplug_event(&lcd->drm);

	return st7920_hold_fb_pages(&lcd->drm, info);
}

/* Whether @fb is a DRM client's, and not the one behind /dev/fbN */
bool st7920_is_clients_fb(struct st7920 *lcd, const struct drm_framebuffer *fb)
{
	bool is_clients;
	int idx;

	if (!fb || !drm_dev_enter(&lcd->drm, &idx))
		return false;

	is_clients = !lcd->drm.fb_helper || lcd->drm.fb_helper->fb != fb;
	drm_dev_exit(idx);
	return is_clients;
}

static void st7920_with_fb(struct st7920 *lcd, void (*action)(struct fb_info *info))
{
	struct fb_info *info;
	int idx;

	if (!drm_dev_enter(&lcd->drm, &idx))
		return;

	info = st7920_deferred_fb(lcd);
	if (info)
		action(info);

	drm_dev_exit(idx);
}

static void st7920_flush_damage(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	flush_delayed_work(&info->deferred_work);
	flush_work(&helper->damage_work);
}

/* Carry what has been drawn on /dev/fbN into the screen. */
void st7920_fbdev_flush(struct st7920 *lcd)
{
	st7920_with_fb(lcd, st7920_flush_damage);
}

/* The console's colours depend on the screen's modes, which have changed. */
void st7920_fbdev_repaint(struct st7920 *lcd)
{
	st7920_with_fb(lcd, st7920_console_repaint);
}
