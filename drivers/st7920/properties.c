// SPDX-License-Identifier: GPL-2.0-only
/* The panel's description, from the device tree. A fault names its property. */

#include <linux/property.h>
#include <linux/string.h>

#include "st7920.h"

static const char * const st7920_roms[] = {
	[ST7920_ROM_GB] = "gb",
	[ST7920_ROM_BIG5] = "big5",
	[ST7920_ROM_RAW] = "raw",
};

static const char * const st7920_revisions[] = { "v4", "c2" };

/* The two readers leave @value alone if the property is absent. */

int st7920_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_read_u32(dev, name, value) || *value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s must be a number from %u to %u\n",
				     name, min, max);
	return 0;
}

static int st7920_read_choice(struct device *dev, const char *name, const char * const *choices,
			      size_t count, u32 *value)
{
	const char *string = "";
	int index;

	if (!device_property_present(dev, name))
		return 0;

	device_property_read_string(dev, name, &string);
	index = match_string(choices, count, string);
	if (index < 0)
		return dev_err_probe(dev, -EINVAL, "%s cannot be \"%s\"\n", name, string);

	*value = index;
	return 0;
}

static int st7920_read_geometry(struct device *dev, struct st7920_info *info)
{
	u32 width = 128, height, rotation = 0, width_mm = 0, height_mm = 0;
	int ret;

	ret = st7920_read_number(dev, "sitronix,width", 1, 256, &width);
	if (ret)
		return ret;
	if (!st7920_width_valid(width))
		return dev_err_probe(dev, -EINVAL,
				     "sitronix,width must be 128, 144, 160, 192 or 256; use 128 for a 122x32 module and 256 for a 202x32\n");

	height = width == 128 ? 64 : 32;
	ret = st7920_read_number(dev, "sitronix,height", 32, 64, &height);
	if (ret)
		return ret;
	if (!st7920_height_valid(width, height))
		return dev_err_probe(dev, -EINVAL,
				     "sitronix,height must be 32, or 64 with a width of 128; drive a 192x64 module without this driver, as two 192x32 gpio: devices of st7920-ctl\n");

	ret = st7920_read_number(dev, "rotation", 0, 270, &rotation) ?:
	      st7920_read_number(dev, "width-mm", 1, U16_MAX, &width_mm) ?:
	      st7920_read_number(dev, "height-mm", 1, U16_MAX, &height_mm);
	if (ret)
		return ret;
	if (!st7920_rotation_valid(rotation))
		return dev_err_probe(dev, -EINVAL, "rotation must be 0, 90, 180 or 270\n");

	info->width = width;
	info->height = height;
	info->rotation = rotation;
	info->width_mm = width_mm;
	info->height_mm = height_mm;
	return 0;
}

static int st7920_read_chip(struct device *dev, struct st7920_info *info)
{
	u32 rom = ST7920_ROM_GB, older = false;
	int ret;

	ret = st7920_read_choice(dev, "sitronix,rom", st7920_roms, ARRAY_SIZE(st7920_roms), &rom) ?:
	      st7920_read_choice(dev, "sitronix,revision", st7920_revisions,
				 ARRAY_SIZE(st7920_revisions), &older);

	info->rom = rom;
	if (older)
		info->features |= ST7920_FEATURE_ICONS | ST7920_FEATURE_SLEEP;
	return ret;
}

static int st7920_read_gap(struct device *dev, const char *name, u32 *gap_ns)
{
	return st7920_read_number(dev, name, ST7920_GAP_MIN_NS, ST7920_GAP_MAX_NS, gap_ns);
}

static int st7920_read_timing(struct device *dev, struct st7920_timing *timing)
{
	const char *profiles[ST7920_TIMING_CUSTOM];
	struct st7920_timing gaps;
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(profiles); i++)
		profiles[i] = st7920_timing_name(i);

	ret = st7920_read_choice(dev, "sitronix,timing", profiles, ARRAY_SIZE(profiles),
				 &timing->profile) ?:
	      st7920_timing_resolve(timing);
	if (ret)
		return ret;

	gaps = *timing;
	ret = st7920_read_gap(dev, "sitronix,byte-gap-ns", &gaps.byte_ns) ?:
	      st7920_read_gap(dev, "sitronix,switch-gap-ns", &gaps.switch_ns) ?:
	      st7920_read_gap(dev, "sitronix,mode-gap-ns", &gaps.mode_ns);
	if (ret || !memcmp(&gaps, timing, sizeof(gaps)))
		return ret;

	timing->profile = ST7920_TIMING_CUSTOM;
	timing->byte_ns = gaps.byte_ns;
	timing->switch_ns = max(gaps.switch_ns, gaps.byte_ns);
	timing->mode_ns = max(gaps.mode_ns, gaps.byte_ns);
	return 0;
}

static int st7920_read_repair(struct device *dev, u32 *period_ms)
{
	int ret = st7920_read_number(dev, "sitronix,repair-ms", 0, ST7920_REPAIR_MAX_MS, period_ms);

	if (!ret && *period_ms && *period_ms < ST7920_REPAIR_MIN_MS)
		return dev_err_probe(dev, -EINVAL, "sitronix,repair-ms must be 0 or at least %u\n",
				     ST7920_REPAIR_MIN_MS);
	return ret;
}

static int st7920_read_framebuffer(struct st7920 *lcd)
{
	struct st7920_modes *modes = &lcd->panel.shared.modes;
	struct device *dev = lcd->drm.dev;
	int ret;

	if (device_property_read_bool(dev, "sitronix,threshold"))
		modes->convert = ST7920_CONVERT_THRESHOLD;
	if (device_property_read_bool(dev, "sitronix,dither")) {
		if (modes->convert)
			return dev_err_probe(dev, -EINVAL,
					     "sitronix,threshold and sitronix,dither cannot go together\n");
		modes->convert = ST7920_CONVERT_DITHER;
	}
	modes->invert = device_property_read_bool(dev, "sitronix,invert");

	/* The one depth that every common fbdev client can draw in */
	lcd->fbdev_bpp = 32;
	ret = st7920_read_number(dev, "sitronix,bits-per-pixel", 16, 32, &lcd->fbdev_bpp);
	if (!ret && lcd->fbdev_bpp % 16)
		return dev_err_probe(dev, -EINVAL, "sitronix,bits-per-pixel must be 16 or 32\n");
	return ret;
}

/* Complete @info, which describes the wiring so far, and set up the panel from it. */
int st7920_read_properties(struct st7920 *lcd, struct st7920_info *info)
{
	struct device *dev = lcd->drm.dev;
	int ret;

	ret = st7920_read_geometry(dev, info) ?: st7920_read_chip(dev, info);
	if (ret)
		return ret;

	st7920_panel_init(&lcd->panel, info);

	if (device_property_read_bool(dev, "sitronix,utf8"))
		lcd->panel.encoding = ST7920_ENCODING_UTF8;
	lcd->keep_picture = device_property_read_bool(dev, "sitronix,keep-picture");

	return st7920_read_framebuffer(lcd) ?: st7920_read_timing(dev, &lcd->panel.timing) ?:
	       st7920_read_repair(dev, &lcd->panel.repair_ms);
}
