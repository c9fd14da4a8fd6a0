/* SPDX-License-Identifier: GPL-2.0-only */
/* The newest kernel's fbdev emulation, on older kernels. See probes.mk. */
#ifndef ST7920_COMPAT_FBDEV_H
#define ST7920_COMPAT_FBDEV_H

#include <linux/fb.h>
#include <linux/mm.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_managed.h>

/*
 * The generic emulation comes first, because the DMA one, which is there from
 * 6.4, could not report damage until the generic one went in 6.11.
 */
#if defined(ST7920_HAVE_FB_HELPER_SETUP)	/* 6.1 */
#define drm_client_setup_with_color_mode	drm_fbdev_generic_setup
#elif defined(ST7920_HAVE_FBDEV_GENERIC)	/* to 6.10 */
#include <drm/drm_fbdev_generic.h>
#define drm_client_setup_with_color_mode	drm_fbdev_generic_setup
#elif defined(ST7920_HAVE_FBDEV_DMA_SETUP)	/* to 6.12 */
#include <drm/drm_fbdev_dma.h>
#define drm_client_setup_with_color_mode	drm_fbdev_dma_setup
#elif !defined(ST7920_HAVE_CLIENTS_FOLDER)	/* 6.13 */
#include <drm/drm_client_setup.h>
#include <drm/drm_fbdev_dma.h>
#else
#include <drm/clients/drm_client_setup.h>
#include <drm/drm_fbdev_dma.h>
#endif

/* Where this is missing, the driver need set nothing: any unused field will do. */
#ifndef DRM_FBDEV_DMA_DRIVER_OPS
#define DRM_FBDEV_DMA_DRIVER_OPS	.debugfs_init = NULL
#endif

static inline struct fb_info *st7920_fb_info(struct drm_fb_helper *helper)
{
#ifdef ST7920_HAVE_FB_HELPER_INFO
	return helper->info;
#else
	return helper->fbdev;
#endif
}

static inline void st7920_add_damage(struct drm_fb_helper *helper, struct drm_clip_rect more)
{
	struct drm_clip_rect *clip = &helper->damage_clip;

	spin_lock_irq(&helper->damage_lock);
	clip->x1 = min(clip->x1, more.x1);
	clip->y1 = min(clip->y1, more.y1);
	clip->x2 = max(clip->x2, more.x2);
	clip->y2 = max(clip->y2, more.y2);
	spin_unlock_irq(&helper->damage_lock);
}

/*
 * Since 6.19 the emulation waits for a vblank before it reports damage, which would
 * add up to 18 ms to each character on the console. This is its work without that.
 */
#ifdef ST7920_HAVE_CLIENT_WAIT_FOR_VBLANK
static inline void st7920_damage_work(struct work_struct *work)
{
	struct drm_fb_helper *helper = container_of(work, struct drm_fb_helper, damage_work);
	struct drm_clip_rect clip = { .x1 = U16_MAX, .y1 = U16_MAX };

	if (helper->info->state != FBINFO_STATE_RUNNING)
		return;

	spin_lock_irq(&helper->damage_lock);
	swap(clip, helper->damage_clip);
	spin_unlock_irq(&helper->damage_lock);

	if (helper->funcs->fb_dirty(helper, &clip))
		st7920_add_damage(helper, clip);
}

static inline void st7920_report_damage_at_once(struct drm_fb_helper *helper)
{
	WRITE_ONCE(helper->damage_work.func, st7920_damage_work);
}
#else
static inline void st7920_report_damage_at_once(struct drm_fb_helper *helper) { }
#endif

/*
 * From 6.1 to 6.18 at least, the emulation computes an empty rectangle for a write
 * that lies within one row and reaches its end, as when a client draws row by row.
 */
static inline void st7920_damage_row_end(struct fb_info *info, u32 start, size_t length)
{
	struct drm_fb_helper *helper = info->par;
	u32 pitch = info->fix.line_length;
	u32 row = start / pitch;

	if (start % pitch + length != pitch || row >= info->var.yres)
		return;

	st7920_add_damage(helper, (struct drm_clip_rect){ 0, row, info->var.xres, row + 1 });
	schedule_work(&helper->damage_work);
}

/*
 * On 6.1 every DRM device shares one struct fb_deferred_io, and so one list of
 * written pages: two panels take each other's damage. Give @info its own, unless
 * a client has got in first. Returns whether it has its own.
 */
static inline bool st7920_unshare_fbdefio(struct drm_device *drm, struct fb_info *info)
{
#ifdef ST7920_HAVE_OWN_FBDEFIO
	return true;
#else
	struct fb_deferred_io *own = drmm_kzalloc(drm, sizeof(*own), GFP_KERNEL);

	if (!own)
		return false;

	own->delay = info->fbdefio->delay;
	own->deferred_io = info->fbdefio->deferred_io;
	INIT_LIST_HEAD(&own->pagereflist);
#ifndef ST7920_HAVE_FBDEFIO_STATE
	mutex_init(&own->lock);
#endif

	lock_fb_info(info);
	if (refcount_read(&info->count) == 1)
		info->fbdefio = own;
	unlock_fb_info(info);

	return info->fbdefio == own;
#endif
}

/*
 * 6.12 ties a page to the file when it is mapped, but unties only those that it
 * has seen written, and freeing the others is a "Bad page state". So outlast its
 * references to the shadow buffer, and untie them all.
 */
#ifdef ST7920_HAVE_FB_INFO_PAGEREFS
static inline void st7920_put_fb_page(struct drm_device *drm, void *data)
{
	struct page *page = data;

	page->mapping = NULL;
	put_page(page);
}

static inline int st7920_hold_fb_pages(struct drm_device *drm, struct fb_info *info)
{
	unsigned long i;
	int ret = 0;

	if (!is_vmalloc_addr(info->screen_buffer))
		return 0;

	for (i = 0; i < info->npagerefs && !ret; i++) {
		struct page *page = vmalloc_to_page(info->screen_buffer + i * PAGE_SIZE);

		get_page(page);
		ret = drmm_add_action_or_reset(drm, st7920_put_fb_page, page);
	}
	return ret;
}
#else
static inline int st7920_hold_fb_pages(struct drm_device *drm, struct fb_info *info)
{
	return 0;
}
#endif

#endif
