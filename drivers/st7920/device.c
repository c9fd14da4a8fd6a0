// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life on any bus: probe, power management and removal. */

#include <linux/backlight.h>
#include <linux/dma-mapping.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_helper.h>

#include "compat/kms.h"
#include "compat/unload.h"
#include "st7920.h"

const struct of_device_id st7920_of_match[] = {
	{ .compatible = "sitronix,st7920" },
	{ }
};
MODULE_DEVICE_TABLE(of, st7920_of_match);

static int st7920_power_on(struct st7920 *lcd)
{
	int ret;

	ret = regulator_enable(lcd->vdd);
	if (ret)
		return ret;

	lcd->powered = true;
	st7920_worker_start(lcd);
	return 0;
}

static void st7920_power_off(void *data)
{
	struct st7920 *lcd = data;

	if (!lcd->powered || lcd->left_on)
		return;

	st7920_worker_stop(lcd, false);
	regulator_disable(lcd->vdd);
	lcd->powered = false;
}

static void st7920_unplug(void *data)
{
	struct st7920 *lcd = data;

	drm_dev_unplug(&lcd->drm);
	wake_up_interruptible_all(&lcd->line_moved);
	drm_atomic_helper_shutdown(&lcd->drm);
}

/*
 * Some SPI controllers, the Raspberry Pi's among them, unbind their devices when they shut down.
 * A panel that was left on must then keep its supply, and its reset line must not float.
 */
static void st7920_put_power(void *data)
{
	struct st7920 *lcd = data;

	if (lcd->left_on)
		return;

	if (!IS_ERR_OR_NULL(lcd->reset))
		gpiod_put(lcd->reset);
	regulator_put(lcd->vdd);
}

static int st7920_get_resources(struct st7920 *lcd, struct st7920_info *info)
{
	struct device *dev = lcd->drm.dev;
	int ret;

	lcd->vdd = regulator_get(dev, "vdd");
	if (IS_ERR(lcd->vdd))
		return dev_err_probe(dev, PTR_ERR(lcd->vdd), "cannot get vdd-supply\n");

	ret = devm_add_action_or_reset(dev, st7920_put_power, lcd);
	if (ret)
		return ret;

	lcd->backlight.device = devm_of_find_backlight(dev);
	if (IS_ERR(lcd->backlight.device))
		return dev_err_probe(dev, PTR_ERR(lcd->backlight.device), "cannot get backlight\n");

	/* Held in reset until the worker has seen the supply settle */
	lcd->reset = gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(lcd->reset))
		return dev_err_probe(dev, PTR_ERR(lcd->reset), "cannot get reset-gpios\n");

	info->bus = lcd->bus->type;
	info->max_hz = lcd->bus->max_hz;
	if (lcd->reset)
		info->features |= ST7920_FEATURE_RESET;
	if (lcd->bus->readable)
		info->features |= ST7920_FEATURE_READ;
	if (lcd->backlight.device)
		info->features |= ST7920_FEATURE_BACKLIGHT;
	if (lcd->backlight.device && lcd->backlight.device->props.max_brightness > 1)
		info->features |= ST7920_FEATURE_DIMMING;
	return 0;
}

/* Every step is managed, so a failed probe and an unbind unwind in the same way. */
int st7920_probe(struct device *dev, struct st7920_bus *bus)
{
	struct st7920_info info = { };
	struct st7920 *lcd;
	int ret;

	lcd = devm_drm_dev_alloc(dev, &st7920_drm_driver, struct st7920, drm);
	if (IS_ERR(lcd))
		return PTR_ERR(lcd);

	ret = st7920_count_until_release(&lcd->drm);
	if (ret)
		return ret;

	lcd->bus = bus;
	dev_set_drvdata(dev, lcd);

	ret = st7920_get_resources(lcd, &info);
	if (ret)
		return ret;

	ret = st7920_read_properties(lcd, &info);
	if (ret)
		return ret;

	/* The GEM DMA helpers allocate against a mask, though the panel never reads the buffers. */
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (ret)
		return dev_err_probe(dev, ret, "cannot set a DMA mask\n");

	ret = st7920_kms_init(lcd);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up modesetting\n");

	ret = st7920_programs_init(lcd) ?: st7920_worker_init(lcd);
	if (ret)
		return ret;

	ret = st7920_power_on(lcd);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable vdd-supply\n");

	ret = devm_add_action_or_reset(dev, st7920_power_off, lcd);
	if (ret)
		return ret;

	ret = st7920_drm_dev_register(&lcd->drm);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the DRM device\n");

	ret = devm_add_action_or_reset(dev, st7920_unplug, lcd);
	if (ret)
		return ret;

	ret = st7920_fbdev_setup(lcd);
	if (ret)
		return ret;

	ret = st7920_chardev_add(lcd);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the text device\n");
	return 0;
}

void st7920_shutdown(struct device *dev)
{
	struct st7920 *lcd = dev_get_drvdata(dev);

	/* With the worker stopped first, DRM's own shutdown does not reach the panel. */
	if (lcd->keep_picture && lcd->powered) {
		st7920_fbdev_flush(lcd);
		st7920_kms_flush(lcd);
		st7920_worker_stop(lcd, true);
		lcd->left_on = true;
	}

	drm_atomic_helper_shutdown(&lcd->drm);
	st7920_power_off(lcd);
}

static int st7920_suspend(struct device *dev)
{
	struct st7920 *lcd = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_suspend(&lcd->drm);
	if (ret)
		return ret;

	st7920_power_off(lcd);
	return 0;
}

static int st7920_resume(struct device *dev)
{
	struct st7920 *lcd = dev_get_drvdata(dev);
	int ret;

	/* The screen first, so that the panel comes up once, with all of it */
	ret = drm_mode_config_helper_resume(&lcd->drm);
	return st7920_power_on(lcd) ?: ret;
}

DEFINE_SIMPLE_DEV_PM_OPS(st7920_pm_ops, st7920_suspend, st7920_resume);
