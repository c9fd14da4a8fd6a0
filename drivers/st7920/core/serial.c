// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * On the wire a byte is two nibbles, after a sync byte if RS has changed:
 *
 *	1 1 1 1 1 0 RS 0 | D7 D6 D5 D4 0 0 0 0 | D3 D2 D1 D0 0 0 0 0
 *
 * There is no padding byte, and a transfer's delay oversleeps by about as much
 * as we need. So each operation is clocked slowly enough to fill the gap that
 * precedes it. Every change of clock is a new transfer, and costs an interrupt;
 * a line of GDRAM takes two:
 *
 *	sync Y X sync D0 | D1 D2 ... D31
 *	     330 kHz	 |    600 kHz
 */

#include "serial.h"

#define SYNC			0xf8
#define SYNC_RS			0x02

#define PAIR_CLOCKS		16
#define SYNCED_CLOCKS		24

#define SECOND_NS		1000000000U

/* Not every controller owns up to its slowest clock, but all reach 100 kHz. */
#define MAX_PERIOD_NS		10000

/* An instruction stays in a transfer that is too slow for it, if it loses no more. */
#define TRANSFER_COST_NS	25000

/* The SPI core spins for a delay that is shorter than this. */
#define MIN_SLEEP_US		11

struct framer {
	struct st7920_serial_message *message;
	const struct st7920_serial_limits *limits;
	u32 max_length;
	u32 min_period;
	u32 max_period;
	u32 period;		/* of the last transfer */
};

static struct st7920_serial_transfer *last_transfer(const struct framer *f)
{
	return &f->message->transfers[f->message->count - 1];
}

/* The clocks that an operation would take in the last transfer, or 0 if it needs a new one */
static unsigned int clocks_to_join(const struct framer *f, struct st7920_op op, bool sync, u32 gap)
{
	unsigned int clocks = sync ? SYNCED_CLOCKS : PAIR_CLOCKS;
	u32 best = st7920_max(gap, clocks * f->min_period);
	u32 slack = op.kind == ST7920_OP_DATA ? f->period : TRANSFER_COST_NS;

	if (!f->message->count)
		return 0;

	/* A sync byte is always allowed, and may be just what fills the gap. */
	if (clocks * f->period < gap)
		clocks = SYNCED_CLOCKS;

	if (clocks * f->period < gap || clocks * f->period > best + slack ||
	    last_transfer(f)->length + clocks / 8 > f->limits->max_transfer)
		return 0;
	return clocks;
}

/*
 * The longest gap that @clocks can fill at the start of a transfer. A bit counts
 * from its middle, so half a clock of it passes at the rate of the one before.
 */
static u32 reach_ns(const struct framer *f, unsigned int clocks)
{
	return ((2 * clocks - 1) * f->max_period + f->period) / 2;
}

static void add_delay(const struct framer *f, u32 ns)
{
	last_transfer(f)->delay_us = st7920_max(DIV_ROUND_UP(ns, 1000), MIN_SLEEP_US);
}

/* Start a transfer for an operation, and return the clocks that it takes there. */
static unsigned int start_transfer(struct framer *f, bool sync, u32 gap)
{
	struct st7920_serial_message *message = f->message;
	unsigned int clocks = sync || gap > reach_ns(f, PAIR_CLOCKS) ? SYNCED_CLOCKS : PAIR_CLOCKS;
	u32 reach = reach_ns(f, clocks);
	u32 period;

	if (gap > reach) {
		/* Before a message's first transfer, the last message has waited. */
		if (message->count)
			add_delay(f, gap - reach);
		gap = reach;
	}

	period = DIV_ROUND_UP(gap, clocks);
	if (period > f->period)
		period = DIV_ROUND_UP(2 * gap - f->period, 2 * clocks - 1);
	f->period = st7920_min(st7920_max(period, f->min_period), f->max_period);

	message->transfers[message->count++] = (struct st7920_serial_transfer){
		.hz = st7920_max(SECOND_NS / f->period, f->limits->min_hz),
	};
	return clocks;
}

/* How many operations from @first on are of one kind, and fit in the last transfer */
static unsigned int count_alike(const struct framer *f, const struct st7920_plan *plan,
				unsigned int first, unsigned int clocks)
{
	u32 bytes = st7920_min(f->max_length - f->message->length,
			       f->limits->max_transfer - last_transfer(f)->length);
	unsigned int end = st7920_min(first + bytes / (clocks / 8), plan->count);
	unsigned int i = first;

	while (i < end && plan->ops[i].kind == plan->ops[first].kind)
		i++;
	return i - first;
}

static void append(const struct framer *f, const struct st7920_op *ops, unsigned int count,
		   unsigned int clocks)
{
	u8 *out = &f->message->bytes[f->message->length];
	unsigned int i;

	for (i = 0; i < count; i++) {
		if (clocks == SYNCED_CLOCKS)
			*out++ = SYNC | (ops[i].kind == ST7920_OP_DATA ? SYNC_RS : 0);
		*out++ = ops[i].byte & 0xf0;
		*out++ = ops[i].byte << 4;
	}

	f->message->length += count * clocks / 8;
	last_transfer(f)->length += count * clocks / 8;
}

/* A message knows nothing of its neighbours, so it starts with the longest common gap. */
static u32 lead_ns(const struct st7920_timing *timing, unsigned int kind)
{
	return st7920_max(st7920_gap_ns(timing, ST7920_OP_MODE, kind), timing->switch_ns);
}

static void finish(struct framer *f, const struct st7920_timing *timing, unsigned int last_kind)
{
	u32 gap = st7920_max(st7920_gap_ns(timing, last_kind, ST7920_OP_DATA),
			     st7920_gap_ns(timing, last_kind, ST7920_OP_MODE));
	u32 covered;

	/* A controller may report the end before the last clock edge: hold chip select. */
	last_transfer(f)->delay_us = DIV_ROUND_UP(f->period, 2 * 1000);

	f->period = f->min_period;
	covered = st7920_min(lead_ns(timing, ST7920_OP_DATA), reach_ns(f, SYNCED_CLOCKS));
	if (gap > covered)
		add_delay(f, gap - covered);
}

unsigned int st7920_serial_frame(struct st7920_serial_message *message,
				 const struct st7920_plan *plan, unsigned int first,
				 const struct st7920_timing *timing,
				 const struct st7920_serial_limits *limits)
{
	struct framer f = { .message = message, .limits = limits };
	unsigned int i = first;

	f.max_length = st7920_min(limits->max_message, ST7920_SERIAL_MAX_BYTES);
	f.max_period = MAX_PERIOD_NS;
	if (limits->min_hz)
		f.max_period = st7920_min(f.max_period, SECOND_NS / limits->min_hz);
	f.min_period = DIV_ROUND_UP(SECOND_NS, st7920_min(limits->max_hz, ST7920_SERIAL_MAX_HZ));
	f.max_period = st7920_max(f.max_period, f.min_period);
	f.period = f.min_period;

	message->length = 0;
	message->count = 0;

	while (i < plan->count && message->length + ST7920_SERIAL_OP_BYTES <= f.max_length) {
		struct st7920_op op = plan->ops[i];
		u32 gap = lead_ns(timing, op.kind);
		unsigned int clocks, count = 1;
		bool sync = true;

		if (i > first) {
			unsigned int prev = plan->ops[i - 1].kind;

			gap = st7920_gap_ns(timing, prev, op.kind);
			sync = (prev == ST7920_OP_DATA) != (op.kind == ST7920_OP_DATA);
		}

		clocks = clocks_to_join(&f, op, sync, gap);
		if (!clocks) {
			if (message->count == ST7920_SERIAL_MAX_TRANSFERS)
				break;
			clocks = start_transfer(&f, sync || gap > timing->byte_ns, gap);
		} else if (op.kind == plan->ops[i - 1].kind) {
			/* The rest of the run has the same gap, so it joins in the same way. */
			count = count_alike(&f, plan, i, clocks);
		}
		append(&f, &plan->ops[i], count, clocks);
		i += count;
	}

	if (message->count)
		finish(&f, timing, plan->ops[i - 1].kind);
	return i;
}
