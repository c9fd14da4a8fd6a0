// SPDX-License-Identifier: GPL-2.0-only
/* The backlight follows the glass, at the brightness that its own device has. */

#include <linux/backlight.h>
#include <linux/jiffies.h>
#include <linux/sched.h>

#include <drm/drm_drv.h>

#include "st7920.h"

/* As long as the kernel's /dev/lcd flashes */
#define ST7920_FLASH_MS		4000

#define ST7920_RECHECK_MS	20

/**
 * st7920_backlight_update - light the backlight, or put it out
 * @backlight: the panel's, which may have no device
 * @light: what the screen asks for
 *
 * Return: jiffies until this should be called again, or MAX_SCHEDULE_TIMEOUT.
 */
long st7920_backlight_update(struct st7920_backlight *backlight, struct st7920_light light)
{
	struct backlight_device *device = backlight->device;
	bool output_went_off = backlight->framebuffer_on && !light.framebuffer_on;
	unsigned long now = jiffies;
	bool lit;
	int ret;

	if (!device)
		return MAX_SCHEDULE_TIMEOUT;

	if (light.flash)
		backlight->flash_end = now + msecs_to_jiffies(ST7920_FLASH_MS);
	backlight->flashing = (light.flash || backlight->flashing) &&
			      time_before(now, backlight->flash_end);
	backlight->framebuffer_on = light.framebuffer_on;
	lit = light.glass_on && (light.enabled || backlight->flashing);

	/*
	 * Just after fbdev has blanked our output, it also blanks the backlight
	 * behind our back. If text is still up, look again shortly and undo that.
	 */
	if (!backlight->known || lit != backlight->lit ||
	    (lit && device->props.state & BL_CORE_FBBLANK)) {
		ret = lit ? backlight_enable(device) : backlight_disable(device);
		if (ret)
			dev_err_ratelimited(&device->dev, "cannot switch: %pe\n", ERR_PTR(ret));
		backlight->known = !ret;
		backlight->lit = lit;
	}

	if (lit && output_went_off)
		return msecs_to_jiffies(ST7920_RECHECK_MS);
	return backlight->flashing ? backlight->flash_end - now : MAX_SCHEDULE_TIMEOUT;
}

/* A backlight that is lit at all is never said to be at 0%, nor set to be dark for more. */
static u32 st7920_rescale(u32 value, u32 from, u32 to)
{
	return value ? max_t(u32, DIV_ROUND_CLOSEST_ULL((u64)value * to, from), 1) : 0;
}

int st7920_backlight_get_percent(struct st7920 *lcd, u32 *percent)
{
	const struct backlight_properties *props;
	int idx;

	if (!drm_dev_enter(&lcd->drm, &idx))
		return -ENODEV;

	props = &lcd->backlight.device->props;
	*percent = st7920_rescale(READ_ONCE(props->brightness), max(props->max_brightness, 1), 100);
	drm_dev_exit(idx);
	return 0;
}

int st7920_backlight_set_percent(struct st7920 *lcd, u32 percent)
{
	struct backlight_device *device = lcd->backlight.device;
	int idx, ret;

	if (!IS_REACHABLE(CONFIG_BACKLIGHT_CLASS_DEVICE))
		return -EOPNOTSUPP;
	if (!percent || percent > 100)
		return -EINVAL;
	if (!drm_dev_enter(&lcd->drm, &idx))
		return -ENODEV;

	ret = backlight_device_set_brightness(device, st7920_rescale(percent, 100,
								     device->props.max_brightness));
	drm_dev_exit(idx);
	return ret;
}
