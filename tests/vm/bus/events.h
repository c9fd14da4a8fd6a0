/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What the test bus tells the judge on the host. Both ends are little-endian.
 */
#ifndef TESTBUS_EVENTS_H
#define TESTBUS_EVENTS_H

#include <linux/types.h>

/* FIFOs in QEMU's working directory. */
#define TESTBUS_EVENT_FIFO	"bus-events"
#define TESTBUS_ANSWER_FIFO	"bus-answers"

enum testbus_event_kind {
	/* GPIO lines changed. */
	TESTBUS_PINS,
	/* GPIO lines are sampled. The judge answers with their levels, a __u64. */
	TESTBUS_SAMPLE,
	/* An SPI transfer ended. Its bytes follow the event. */
	TESTBUS_TRANSFER,
	/* A PWM channel changed. */
	TESTBUS_PWM,
};

struct testbus_pins {
	/* An input is at the level that it is pulled to. */
	__u64 levels;
	__u64 outputs;
};

struct testbus_transfer {
	__u32 bus;
	__u32 hz;
	__u32 length;
	__u16 clocks_per_byte;
	__u16 mode;
};

struct testbus_pwm {
	__u32 channel;
	__u32 high_permille;
};

struct testbus_event {
	/* CLOCK_BOOTTIME. For a transfer, the time at which it began. */
	__u64 time_ns;
	__u32 kind;
	__u32 board;
	union {
		struct testbus_pins pins;
		struct testbus_transfer transfer;
		struct testbus_pwm pwm;
	};
};

#endif
