/* SPDX-License-Identifier: GPL-2.0-only */
/* What fbdev.c and console.c share. */
#ifndef ST7920_FBDEV_H
#define ST7920_FBDEV_H

#include <linux/fb.h>
#include <linux/mm.h>

#include <drm/drm_fb_helper.h>

#include "st7920.h"

#define ST7920_CONSOLE_COLOURS	16

/**
 * struct st7920_fbdev - DRM's emulation, as amended
 * @ops: its own operations, and our copy with some of them wrapped
 * @vm_ops: likewise for mappings; set by the first one
 * @palette: the console's colours, then black and white
 * @has_picture: a program has drawn since the console last cleared anything
 */
struct st7920_fbdev {
	struct { const struct fb_ops *own; struct fb_ops copy; } ops;
	struct { const struct vm_operations_struct *own; struct vm_operations_struct copy; } vm_ops;
	u32 palette[ST7920_CONSOLE_COLOURS + 2];
	bool has_picture;
};

static inline struct st7920 *st7920_of_fb(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	return to_st7920(helper->dev);
}

/* console.c */
void st7920_console_init(struct fb_info *info);
void st7920_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void st7920_console_imageblit(struct fb_info *info, const struct fb_image *image);
void st7920_console_repaint(struct fb_info *info);

#endif
