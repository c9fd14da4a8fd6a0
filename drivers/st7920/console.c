// SPDX-License-Identifier: GPL-2.0-only
/*
 * No rule for pixels keeps every pair of the console's colours apart. But fbcon
 * hands over each glyph with its two colours, so under ST7920_CONVERT_AUTO it is
 * drawn in black and white to begin with: the background by its luminance, and
 * the glyph as the opposite.
 */

#include <linux/console.h>
#include <linux/fb.h>

#include "fbdev.h"

/* Two more entries after the console's own, which its users may redefine */
#define ST7920_BLACK	ST7920_CONSOLE_COLOURS
#define ST7920_WHITE	(ST7920_CONSOLE_COLOURS + 1)

static bool st7920_recolours(struct fb_info *info)
{
	return st7920_method(st7920_of_fb(info)) == ST7920_CONVERT_AUTO;
}

static u32 st7920_ground(struct fb_info *info, u32 index)
{
	const u32 *palette = info->pseudo_palette;
	enum st7920_format format = info->var.bits_per_pixel == 16 ? ST7920_FORMAT_RGB565 :
								     ST7920_FORMAT_XRGB8888;
	u32 colour = st7920_colour_of(format, palette[index % ST7920_CONSOLE_COLOURS]);

	return st7920_ground_is_on(colour) ? ST7920_WHITE : ST7920_BLACK;
}

void st7920_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct st7920_fbdev *fbdev = st7920_of_fb(info)->fbdev;
	struct fb_fillrect plain = *rect;

	/* The console is clearing or scrolling. Its cursor alone never gets here. */
	WRITE_ONCE(fbdev->has_picture, false);

	if (st7920_recolours(info))
		plain.color = st7920_ground(info, rect->color);
	fbdev->ops.own->fb_fillrect(info, &plain);
}

void st7920_console_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image plain = *image;

	/* Anything deeper is the boot logo. */
	if (image->depth == 1 && st7920_recolours(info)) {
		plain.bg_color = st7920_ground(info, image->bg_color);
		plain.fg_color = plain.bg_color == ST7920_BLACK ? ST7920_WHITE : ST7920_BLACK;
		/* Text in its background's colour is meant to be hidden. */
		if (image->fg_color == image->bg_color)
			plain.fg_color = plain.bg_color;
	}
	st7920_of_fb(info)->fbdev->ops.own->fb_imageblit(info, &plain);
}

/* Have the console draw itself again, unless that would wipe out a program's picture. */
void st7920_console_repaint(struct fb_info *info)
{
	struct st7920_fbdev *fbdev = st7920_of_fb(info)->fbdev;

	console_lock();
	if (info->state == FBINFO_STATE_RUNNING && !READ_ONCE(fbdev->has_picture))
		fb_set_suspend(info, false);
	console_unlock();
}

/* The caller keeps out the console and ioctls, which both write the palette. */
void st7920_console_init(struct fb_info *info)
{
	u32 *palette = st7920_of_fb(info)->fbdev->palette;

	memcpy(palette, info->pseudo_palette, ST7920_CONSOLE_COLOURS * sizeof(*palette));
	palette[ST7920_WHITE] = info->var.bits_per_pixel == 16 ? 0xffff : 0xffffff;
	info->pseudo_palette = palette;
}
