// SPDX-License-Identifier: GPL-2.0-only
/* The parallel bus on GPIO lines, which may sleep. core/parallel.c has the protocol. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/platform_device.h>

#include "st7920.h"

#define ST7920_GPIO_MAX_WIDTH	8

/* Only the waits within a strobe are shorter than this, and spin. */
#define ST7920_GPIO_SPIN_NS	2000

struct st7920_gpio {
	struct st7920_bus bus;
	struct st7920_parallel parallel;
	struct gpio_desc *enable;
	struct gpio_desc *rw;
	/* The data lines and then RS, so that an expander sets them in one go */
	struct gpio_desc *lines[ST7920_GPIO_MAX_WIDTH + 1];
	unsigned int width;
	/* Both are false after a turn of the bus that failed halfway. */
	bool driving;
	bool listening;
};

static struct st7920_gpio *to_st7920_gpio(struct st7920_parallel *parallel)
{
	return container_of(parallel, struct st7920_gpio, parallel);
}

/*
 * The array call reports an expander's error on every kernel; the single one does
 * not. On a Raspberry Pi 5 writes are posted, and can reach the pins in a bunch.
 * A read waits for them, so that whatever wait follows is a wait on the pins too.
 */
static int st7920_gpio_set(struct gpio_desc **lines, unsigned int count, unsigned long values)
{
	int ret = gpiod_set_array_value_cansleep(count, lines, NULL, &values);

	if (!ret && !gpiod_cansleep(lines[0]))
		gpiod_get_value(lines[0]);
	return ret;
}

static int st7920_gpio_drive(struct st7920_parallel *parallel, bool rs, u8 data)
{
	struct st7920_gpio *port = to_st7920_gpio(parallel);
	unsigned int i;
	int ret;

	if (!port->driving) {
		port->listening = false;
		ret = st7920_gpio_set(&port->rw, 1, 0);
		for (i = 0; i < port->width && !ret; i++)
			ret = gpiod_direction_output(port->lines[i], data >> i & 1);
		if (ret)
			return ret;
		port->driving = true;
	}

	return st7920_gpio_set(port->lines, port->width + 1, data | rs << port->width);
}

static int st7920_gpio_listen(struct st7920_parallel *parallel, bool rs)
{
	struct st7920_gpio *port = to_st7920_gpio(parallel);
	unsigned int i;
	int ret = 0;

	if (!port->listening) {
		port->driving = false;
		for (i = 0; i < port->width && !ret; i++)
			ret = gpiod_direction_input(port->lines[i]);
		if (!ret)
			ret = st7920_gpio_set(&port->rw, 1, 1);
		if (ret)
			return ret;
		port->listening = true;
	}

	return st7920_gpio_set(&port->lines[port->width], 1, rs);
}

static int st7920_gpio_sample(struct st7920_parallel *parallel)
{
	struct st7920_gpio *port = to_st7920_gpio(parallel);
	unsigned long values = 0;

	return gpiod_get_array_value_cansleep(port->width, port->lines, NULL, &values) ?: values;
}

static int st7920_gpio_enable(struct st7920_parallel *parallel, bool high)
{
	return st7920_gpio_set(&to_st7920_gpio(parallel)->enable, 1, high);
}

static void st7920_gpio_wait(struct st7920_parallel *parallel, u32 ns)
{
	unsigned long us = DIV_ROUND_UP(ns, NSEC_PER_USEC);

	if (ns < ST7920_GPIO_SPIN_NS)
		ndelay(ns);
	else
		usleep_range(us, us + us / 32);
}

static u64 st7920_gpio_now(struct st7920_parallel *parallel)
{
	return ktime_get_ns();
}

static const struct st7920_pin_ops st7920_gpio_pins = {
	.drive = st7920_gpio_drive,
	.listen = st7920_gpio_listen,
	.sample = st7920_gpio_sample,
	.enable = st7920_gpio_enable,
	.wait = st7920_gpio_wait,
	.now = st7920_gpio_now,
};

static int st7920_gpio_send(struct st7920_bus *bus, const struct st7920_plan *plan,
			    const struct st7920_timing *timing)
{
	struct st7920_gpio *port = container_of(bus, struct st7920_gpio, bus);
	int ret = st7920_parallel_send(&port->parallel, plan, timing);

	bus->transfers = port->parallel.strobes;
	return ret;
}

static int st7920_gpio_get_lines(struct device *dev, struct st7920_gpio *port)
{
	struct gpio_descs *data;
	struct gpio_desc *rs;

	/* E and R/W first: with both low, the chip neither latches nor drives. */
	port->enable = devm_gpiod_get(dev, "enable", GPIOD_OUT_LOW);
	if (IS_ERR(port->enable))
		return dev_err_probe(dev, PTR_ERR(port->enable), "cannot get enable-gpios\n");

	port->rw = devm_gpiod_get_optional(dev, "rw", GPIOD_OUT_LOW);
	if (IS_ERR(port->rw))
		return dev_err_probe(dev, PTR_ERR(port->rw), "cannot get rw-gpios\n");

	rs = devm_gpiod_get(dev, "rs", GPIOD_OUT_LOW);
	if (IS_ERR(rs))
		return dev_err_probe(dev, PTR_ERR(rs), "cannot get rs-gpios\n");

	data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(data))
		return dev_err_probe(dev, PTR_ERR(data), "cannot get data-gpios\n");
	if (data->ndescs != 4 && data->ndescs != 8)
		return dev_err_probe(dev, -EINVAL, "data-gpios must have 4 or 8 lines\n");

	port->width = data->ndescs;
	memcpy(port->lines, data->desc, port->width * sizeof(*port->lines));
	port->lines[port->width] = rs;
	port->driving = true;
	return 0;
}

static int st7920_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct st7920_gpio *port;
	int ret;

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	ret = st7920_gpio_get_lines(dev, port);
	if (ret)
		return ret;

	port->parallel.pins = &st7920_gpio_pins;
	port->parallel.narrow = port->width == 4;
	port->parallel.can_read = port->rw;

	port->bus.send = st7920_gpio_send;
	port->bus.type = port->parallel.narrow ? ST7920_BUS_PARALLEL_4 : ST7920_BUS_PARALLEL_8;
	port->bus.readable = port->rw ? &port->parallel : NULL;
	return st7920_probe(dev, &port->bus);
}

static void st7920_gpio_shutdown(struct platform_device *pdev)
{
	st7920_shutdown(&pdev->dev);
}

struct platform_driver st7920_gpio_driver = {
	.driver = {
		.name = ST7920_NAME,
		.of_match_table = st7920_of_match,
		.pm = pm_sleep_ptr(&st7920_pm_ops),
	},
	.probe = st7920_gpio_probe,
	.shutdown = st7920_gpio_shutdown,
};
