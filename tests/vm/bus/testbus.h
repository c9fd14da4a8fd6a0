/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TESTBUS_H
#define TESTBUS_H

#include <linux/gpio/driver.h>
#include <linux/platform_device.h>

#include "events.h"

/**
 * struct testbus_board - one stand-in Raspberry Pi
 * @dev: the parent of its controllers
 * @gpio: its GPIO chip, while it is plugged in
 * @id: its number in events
 * @clocks_per_byte: 8, or 9 for an SPI controller that idles after each byte
 * @transfer_cost_ns: time lost after each SPI transfer
 * @min_speed_hz: the slowest SPI clock, or 0; read when the board is plugged in
 * @max_transfer_size: the longest SPI transfer, or 0
 * @idle_clock_percent: if not 0 when the board is plugged in, the SPI clock is this share of what
 *	was asked for unless a processor is busy, as on a Pi 0 to 4
 * @powersave: the clock stays that slow under load too
 * @fixed_hz: if not 0, the SPI clock, whatever was asked for
 * @fast_percent: the SPI clock is this much faster than was asked for
 * @cut_after: if not 0, an SPI transfer silently loses what follows so many bytes
 * @no_cs_high: the SPI controller's setup() refuses SPI_CS_HIGH, unless it has cs-gpios
 * @no_gpio_cs: if set when the board is plugged in, the SPI controller drives no chip select, and
 *	its mode_bits lack SPI_CS_HIGH
 * @spi_mode: of the latest SPI transfer
 * @fail_countdown: the SPI transfer that takes this from 1 to 0 fails
 * @failing: every SPI transfer fails
 * @fail_after_percent: how much of a failing transfer reaches the wire
 * @failures: how many transfers were made to fail
 * @gpio_access_us: if not 0 when the board is plugged in, GPIO accesses sleep this long
 * @gpio_posted_ns: GPIO writes reach the pins this late, and in bunches, as on a Pi 5
 * @counted: a mask of GPIO lines
 * @rises: how often one of those went high
 *
 * All but the first three are files in debugfs, under testbus/<id>/. So is "grounded", a mask of
 * the GPIO lines that a switch connects to ground.
 */
struct testbus_board {
	struct device *dev;
	struct gpio_chip *gpio;
	u32 id;
	u32 clocks_per_byte;
	u32 transfer_cost_ns;
	u32 min_speed_hz;
	u32 max_transfer_size;
	u32 idle_clock_percent;
	u32 powersave;
	u32 fixed_hz;
	u32 fast_percent;
	u32 cut_after;
	u32 no_cs_high;
	u32 no_gpio_cs;
	u32 spi_mode;
	atomic_t fail_countdown;
	u32 failing;
	u32 fail_after_percent;
	atomic_t failures;
	u32 gpio_access_us;
	u32 gpio_posted_ns;
	u64 counted;
	u32 rises;
};

static inline struct testbus_board *testbus_board_of(struct device *controller)
{
	return dev_get_drvdata(controller->parent);
}

int testbus_gpio_change(struct gpio_chip *chip, u64 mask, u64 high, u64 outputs);
void testbus_gpio_ground(struct gpio_chip *chip, u64 lines);

int testbus_host_open(void);
void testbus_host_tell(const struct testbus_event *event, const void *data, size_t length);
u64 testbus_host_ask(const struct testbus_event *event);

extern struct platform_driver testbus_gpio_driver;
extern struct platform_driver testbus_i2c_driver;
extern struct platform_driver testbus_pwm_driver;
extern struct platform_driver testbus_spi_driver;

#endif
