// SPDX-License-Identifier: GPL-2.0-only
/* The backlight follows the glass. */

#include <linux/backlight.h>
#include <linux/jiffies.h>
#include <linux/sched.h>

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
