// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "timing.h"

/* The initialisation asks for "more than" 100 us between steps, and 10 ms after Clear. */
#define INIT_STEP_NS	110000
#define INIT_CLEAR_NS	10500000

/* Clear takes 1.6 ms where other instructions take 72 us. */
#define CLEAR_RATIO	23

static const struct {
	const char *name;
	u32 byte_ns;
	u32 switch_ns;
	u32 mode_ns;
} profiles[] = {
	/* 72 us at 540 kHz, scaled to the slowest oscillator of 470 kHz */
	[ST7920_TIMING_DATASHEET] = { "datasheet", 83000, 83000, 83000 },
	/* The 600 kHz of mainline Linux, with the datasheet's wait at each switch */
	[ST7920_TIMING_STANDARD] = { "standard", 26600, 72000, 72000 },
	/* 800 kHz, the most that u8g2's users report as clean */
	[ST7920_TIMING_FAST] = { "fast", 20000, 45000, 72000 },
	[ST7920_TIMING_CUSTOM] = { .name = "custom" },
};

const char *st7920_timing_name(unsigned int profile)
{
	return profile <= ST7920_TIMING_CUSTOM ? profiles[profile].name : NULL;
}

int st7920_timing_resolve(struct st7920_timing *timing)
{
	if (timing->profile > ST7920_TIMING_CUSTOM || !st7920_reserved_ok(timing))
		return -EINVAL;

	if (timing->profile != ST7920_TIMING_CUSTOM) {
		timing->byte_ns = profiles[timing->profile].byte_ns;
		timing->switch_ns = profiles[timing->profile].switch_ns;
		timing->mode_ns = profiles[timing->profile].mode_ns;
	}

	if (timing->byte_ns < ST7920_GAP_MIN_NS ||
	    st7920_min(timing->switch_ns, timing->mode_ns) < timing->byte_ns ||
	    st7920_max(timing->switch_ns, timing->mode_ns) > ST7920_GAP_MAX_NS)
		return -EINVAL;
	return 0;
}

u32 st7920_gap_ns(const struct st7920_timing *timing, unsigned int prev, unsigned int next)
{
	bool switches = (prev == ST7920_OP_DATA) != (next == ST7920_OP_DATA);
	u32 gap = switches ? timing->switch_ns : timing->byte_ns;

	if (prev == ST7920_OP_CLEAR)
		return st7920_max(INIT_CLEAR_NS, CLEAR_RATIO * timing->mode_ns);
	if (prev == ST7920_OP_MODE || prev == ST7920_OP_BLIND)
		gap = st7920_max(gap, timing->mode_ns);
	if (prev == ST7920_OP_BLIND || next == ST7920_OP_BLIND || next == ST7920_OP_CLEAR)
		gap = st7920_max(gap, INIT_STEP_NS);
	return gap;
}
