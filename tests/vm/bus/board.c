// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stand-in Raspberry Pis for the QEMU test machine. The device tree is fixed at
 * boot and boots are slow, so it holds many boards, and the devices of each
 * exist only while a test has it plugged in.
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/property.h>

#include "testbus.h"

static struct dentry *debugfs_root;

static int board_set_plugged(void *data, u64 plugged)
{
	struct testbus_board *board = data;
	int ret;

	if (!plugged) {
		of_platform_depopulate(board->dev);
		return 0;
	}

	ret = of_platform_populate(board->dev->of_node, NULL, NULL, board->dev);
	wait_for_device_probe();

	return ret;
}
DEFINE_DEBUGFS_ATTRIBUTE(board_plugged_fops, NULL, board_set_plugged, "%llu\n");

static int board_set_grounded(void *data, u64 lines)
{
	struct testbus_board *board = data;

	testbus_gpio_ground(board->gpio, lines);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(board_grounded_fops, NULL, board_set_grounded, "%llu\n");

static void board_add_files(struct testbus_board *board)
{
	struct dentry *dir;
	char name[12];

	snprintf(name, sizeof(name), "%u", board->id);
	dir = debugfs_create_dir(name, debugfs_root);

	debugfs_create_file_unsafe("plugged", 0200, dir, board, &board_plugged_fops);
	debugfs_create_u32("clocks_per_byte", 0600, dir, &board->clocks_per_byte);
	debugfs_create_u32("transfer_cost_ns", 0600, dir, &board->transfer_cost_ns);
	debugfs_create_u32("min_speed_hz", 0600, dir, &board->min_speed_hz);
	debugfs_create_u32("max_transfer_size", 0600, dir, &board->max_transfer_size);
	debugfs_create_u32("idle_clock_percent", 0600, dir, &board->idle_clock_percent);
	debugfs_create_u32("powersave", 0600, dir, &board->powersave);
	debugfs_create_u32("fixed_hz", 0600, dir, &board->fixed_hz);
	debugfs_create_u32("fast_percent", 0600, dir, &board->fast_percent);
	debugfs_create_u32("cut_after", 0600, dir, &board->cut_after);
	debugfs_create_u32("no_cs_high", 0600, dir, &board->no_cs_high);
	debugfs_create_u32("no_gpio_cs", 0600, dir, &board->no_gpio_cs);
	debugfs_create_u32("spi_mode", 0400, dir, &board->spi_mode);
	debugfs_create_atomic_t("fail_countdown", 0600, dir, &board->fail_countdown);
	debugfs_create_u32("failing", 0600, dir, &board->failing);
	debugfs_create_u32("fail_after_percent", 0600, dir, &board->fail_after_percent);
	debugfs_create_atomic_t("failures", 0600, dir, &board->failures);
	debugfs_create_u32("gpio_access_us", 0600, dir, &board->gpio_access_us);
	debugfs_create_u32("gpio_posted_ns", 0600, dir, &board->gpio_posted_ns);
	debugfs_create_u64("counted", 0600, dir, &board->counted);
	debugfs_create_u32("rises", 0600, dir, &board->rises);
	debugfs_create_file_unsafe("grounded", 0200, dir, board, &board_grounded_fops);
}

static int board_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct testbus_board *board;
	int ret;

	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;

	ret = device_property_read_u32(dev, "testbus,id", &board->id);
	if (ret)
		return dev_err_probe(dev, ret, "no testbus,id\n");

	board->dev = dev;
	board->clocks_per_byte = BITS_PER_BYTE;
	dev_set_drvdata(dev, board);
	board_add_files(board);

	return 0;
}

static const struct of_device_id board_of_match[] = {
	{ .compatible = "testbus-board" },
	{ }
};

static struct platform_driver board_driver = {
	.probe = board_probe,
	.driver = {
		.name = "testbus-board",
		.of_match_table = board_of_match,
		.suppress_bind_attrs = true,
	},
};

static struct platform_driver *const drivers[] = {
	&testbus_gpio_driver,
	&testbus_i2c_driver,
	&testbus_pwm_driver,
	&testbus_spi_driver,
	&board_driver,
};

/* It stands for hardware, so there is no way to unload it. */
static int __init testbus_init(void)
{
	int ret;

	ret = testbus_host_open();
	if (ret)
		return ret;

	debugfs_root = debugfs_create_dir("testbus", NULL);
	ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (ret)
		debugfs_remove(debugfs_root);

	return ret;
}
module_init(testbus_init);

MODULE_DESCRIPTION("SPI, I2C, GPIO and PWM controllers wired to a model of the ST7920");
MODULE_LICENSE("GPL");
