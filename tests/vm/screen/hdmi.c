// SPDX-License-Identifier: GPL-2.0-only
/* A stand-in for the HDMI screen: a framebuffer that can hold the console, and shows nothing. */

#include <linux/fb.h>
#include <linux/module.h>

static struct fb_info *hdmi;
static u32 palette[16];

static void hdmi_fillrect(struct fb_info *info, const struct fb_fillrect *rect) { }
static void hdmi_copyarea(struct fb_info *info, const struct fb_copyarea *area) { }
static void hdmi_imageblit(struct fb_info *info, const struct fb_image *image) { }

/* It has no owner, so that it can be unloaded from under the console. */
static const struct fb_ops hdmi_ops = {
	.fb_fillrect = hdmi_fillrect,
	.fb_copyarea = hdmi_copyarea,
	.fb_imageblit = hdmi_imageblit,
};

static int __init hdmi_init(void)
{
	int ret;

	hdmi = framebuffer_alloc(0, NULL);
	if (!hdmi)
		return -ENOMEM;

	hdmi->fbops = &hdmi_ops;
	hdmi->pseudo_palette = palette;
	hdmi->fix = (struct fb_fix_screeninfo){ .id = "hdmi", .visual = FB_VISUAL_TRUECOLOR };
	hdmi->var = (struct fb_var_screeninfo){
		.xres = 1024, .xres_virtual = 1024, .yres = 768, .yres_virtual = 768,
		.bits_per_pixel = 32, .red = { 16, 8 }, .green = { 8, 8 }, .blue = { 0, 8 },
	};

	ret = register_framebuffer(hdmi);
	if (ret)
		framebuffer_release(hdmi);
	return ret;
}
module_init(hdmi_init);

static void __exit hdmi_exit(void)
{
	unregister_framebuffer(hdmi);
	framebuffer_release(hdmi);
}
module_exit(hdmi_exit);

MODULE_DESCRIPTION("A second framebuffer for the st7920 tests");
MODULE_LICENSE("GPL");
