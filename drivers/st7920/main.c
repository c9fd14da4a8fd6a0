// SPDX-License-Identifier: GPL-2.0-only

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "compat/unload.h"
#include "st7920.h"

static int __init st7920_init(void)
{
	int ret;

	ret = st7920_chardev_init();
	if (ret)
		return ret;

	if (IS_ENABLED(CONFIG_SPI_MASTER)) {
		ret = spi_register_driver(&st7920_spi_driver);
		if (ret)
			goto err_chardev;
	}

	if (IS_ENABLED(CONFIG_GPIOLIB)) {
		ret = platform_driver_register(&st7920_gpio_driver);
		if (ret)
			goto err_spi;
	}

	return 0;

err_spi:
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&st7920_spi_driver);
	st7920_wait_for_release();
err_chardev:
	st7920_chardev_exit();
	return ret;
}
module_init(st7920_init);

static void __exit st7920_exit(void)
{
	if (IS_ENABLED(CONFIG_GPIOLIB))
		platform_driver_unregister(&st7920_gpio_driver);
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&st7920_spi_driver);
	st7920_wait_for_release();
	st7920_chardev_exit();
}
module_exit(st7920_exit);

MODULE_DESCRIPTION("DRM driver for Sitronix ST7920 LCD controllers");
MODULE_VERSION(ST7920_VERSION);
MODULE_LICENSE("GPL");
