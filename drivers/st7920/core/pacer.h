/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Whether an SPI controller keeps to the clock that it is asked for, and so how to frame for it. */
#ifndef ST7920_CORE_PACER_H
#define ST7920_CORE_PACER_H

#include "serial.h"

/**
 * struct st7920_pacer - what is known of one controller; starts as zeroes
 * @by_delays: it has been too fast, so delays make the gaps from now on
 * @trials: how many more messages of this plan may be sent slowly, to test it
 * @in_trial: the latest message is one of those
 */
struct st7920_pacer {
	bool by_delays;
	u8 trials;
	bool in_trial;
};

/* As st7920_serial_frame(). A message that has not been sent may be framed again. */
unsigned int st7920_pacer_frame(struct st7920_pacer *pacer, struct st7920_serial_message *message,
				const struct st7920_plan *plan, unsigned int first,
				const struct st7920_timing *timing,
				const struct st7920_serial_limits *limits);

/*
 * Judge the message just sent. @elapsed_ns is from before it to after it, on a
 * clock that is never adjusted, plus that clock's resolution.
 *
 * Returns true once, on finding the controller too fast. The caller then drops
 * the rest of the plan, if any, and tells st7920_update_finish().
 */
bool st7920_pacer_too_fast(struct st7920_pacer *pacer, const struct st7920_serial_message *message,
			   u64 elapsed_ns);

#endif
