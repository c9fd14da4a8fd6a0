// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO chip whose outputs go to the judge and whose inputs come from it. It
 * is either as quick as a register, or sleeps like an expander on I2C.
 */
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/of.h>
#include <linux/spinlock.h>
#include <linux/timekeeping.h>

#include "testbus.h"

#define LINES	54

/* The setters return a status since Linux 6.17. */
#define SETTER_RESULT	typeof(((struct gpio_chip *)NULL)->set(NULL, 0, 0))

struct testbus_gpio {
	struct gpio_chip chip;
	struct testbus_board *board;
	/* Guards @pins, and keeps their events in order of time. */
	spinlock_t lock;
	struct testbus_pins pins;
};

static void testbus_gpio_wait(struct testbus_gpio *gpio)
{
	u32 us = gpio->board->gpio_access_us;

	if (gpio->chip.can_sleep)
		usleep_range(us, us + 1);
}

/* Of the lines in @mask, sets those in @high and turns those in @outputs outwards. */
static int testbus_gpio_change(struct gpio_chip *chip, u64 mask, u64 high, u64 outputs)
{
	struct testbus_gpio *gpio = gpiochip_get_data(chip);
	struct testbus_event event = { .kind = TESTBUS_PINS, .board = gpio->board->id };
	unsigned long flags;

	testbus_gpio_wait(gpio);

	spin_lock_irqsave(&gpio->lock, flags);
	event.pins.levels = (gpio->pins.levels & ~mask) | (high & mask);
	event.pins.outputs = (gpio->pins.outputs & ~mask) | (outputs & mask);
	if (memcmp(&event.pins, &gpio->pins, sizeof(gpio->pins))) {
		gpio->pins = event.pins;
		event.time_ns = ktime_get_boottime_ns();
		testbus_host_tell(&event, NULL, 0);
	}
	spin_unlock_irqrestore(&gpio->lock, flags);

	return 0;
}

static SETTER_RESULT testbus_gpio_set_multiple(struct gpio_chip *chip, unsigned long *mask,
					       unsigned long *bits)
{
	struct testbus_gpio *gpio = gpiochip_get_data(chip);

	return (SETTER_RESULT)testbus_gpio_change(chip, *mask, *bits, gpio->pins.outputs);
}

static SETTER_RESULT testbus_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	unsigned long mask = BIT(line), bits = value ? mask : 0;

	return testbus_gpio_set_multiple(chip, &mask, &bits);
}

static int testbus_gpio_direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	return testbus_gpio_change(chip, BIT(line), value ? BIT(line) : 0, BIT(line));
}

static int testbus_gpio_direction_input(struct gpio_chip *chip, unsigned int line)
{
	return testbus_gpio_change(chip, BIT(line), 0, 0);
}

static int testbus_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct testbus_gpio *gpio = gpiochip_get_data(chip);

	return gpio->pins.outputs & BIT(line) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int testbus_gpio_get_multiple(struct gpio_chip *chip, unsigned long *mask,
				     unsigned long *bits)
{
	struct testbus_gpio *gpio = gpiochip_get_data(chip);
	struct testbus_event event = { .kind = TESTBUS_SAMPLE, .board = gpio->board->id };
	unsigned long flags;

	testbus_gpio_wait(gpio);

	spin_lock_irqsave(&gpio->lock, flags);
	event.pins = gpio->pins;
	event.time_ns = ktime_get_boottime_ns();
	*bits = (*bits & ~*mask) | (testbus_host_ask(&event) & *mask);
	spin_unlock_irqrestore(&gpio->lock, flags);

	return 0;
}

static int testbus_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	unsigned long mask = BIT(line), bits = 0;

	testbus_gpio_get_multiple(chip, &mask, &bits);

	return !!bits;
}

static int testbus_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct testbus_gpio *gpio;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	spin_lock_init(&gpio->lock);
	gpio->board = testbus_board_of(dev);
	gpio->chip = (struct gpio_chip) {
		.label = dev_name(dev),
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = LINES,
		.can_sleep = gpio->board->gpio_access_us,
		.get_direction = testbus_gpio_get_direction,
		.direction_input = testbus_gpio_direction_input,
		.direction_output = testbus_gpio_direction_output,
		.get = testbus_gpio_get,
		.get_multiple = testbus_gpio_get_multiple,
		.set = testbus_gpio_set,
		.set_multiple = testbus_gpio_set_multiple,
	};

	return devm_gpiochip_add_data(dev, &gpio->chip, gpio);
}

static const struct of_device_id testbus_gpio_of_match[] = {
	{ .compatible = "testbus-gpio" },
	{ }
};

struct platform_driver testbus_gpio_driver = {
	.probe = testbus_gpio_probe,
	.driver = {
		.name = "testbus-gpio",
		.of_match_table = testbus_gpio_of_match,
	},
};
