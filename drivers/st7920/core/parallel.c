// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "parallel.h"

/* The datasheet's figures at 2.7 V, which are the slower ones */
#define SETUP_NS	40	/* TAS, TDSW */
#define PULSE_NS	320	/* TPW of a read, which also covers TDDR */
#define CYCLE_NS	1800	/* TC */

#define BUSY_FLAG	0x80
#define POLL_NS		25000

/* Ten times the slowest instruction */
#define BUSY_TIMEOUT_NS	20000000

/* One cycle of E. A read returns the data lines. */
static int strobe(struct st7920_parallel *bus, bool read)
{
	const struct st7920_pin_ops *pins = bus->pins;
	int data = 0;
	int ret;

	pins->wait(bus, SETUP_NS);
	ret = pins->enable(bus, true);
	if (ret)
		return ret;

	pins->wait(bus, PULSE_NS);
	if (read)
		data = pins->sample(bus);

	ret = pins->enable(bus, false);
	bus->last_ns = pins->now(bus);
	pins->wait(bus, CYCLE_NS - PULSE_NS - SETUP_NS);

	return ret ? ret : data;
}

static int write_lines(struct st7920_parallel *bus, bool rs, u8 data)
{
	int ret = bus->pins->drive(bus, rs, data);

	if (ret)
		return ret;

	bus->strobes++;
	return strobe(bus, false);
}

static int write_op(struct st7920_parallel *bus, struct st7920_op op)
{
	bool rs = op.kind == ST7920_OP_DATA;
	int ret;

	bus->last_kind = op.kind;
	if (!bus->narrow)
		return write_lines(bus, rs, op.byte);

	ret = write_lines(bus, rs, op.byte >> 4);
	if (ret || op.kind == ST7920_OP_BLIND)
		return ret;
	return write_lines(bus, rs, op.byte & 0x0f);
}

static int read_byte(struct st7920_parallel *bus, bool rs)
{
	int high, low;
	int ret;

	ret = bus->pins->listen(bus, rs);
	if (ret)
		return ret;

	high = strobe(bus, true);
	if (high < 0 || !bus->narrow)
		return high;

	low = strobe(bus, true);
	return low < 0 ? low : high << 4 | low;
}

static void wait_since_last(struct st7920_parallel *bus, u32 gap_ns)
{
	u64 elapsed = bus->pins->now(bus) - bus->last_ns;

	if (elapsed < gap_ns)
		bus->pins->wait(bus, gap_ns - elapsed);
}

int st7920_parallel_read_address(struct st7920_parallel *bus)
{
	u64 start = bus->pins->now(bus);
	bool late;
	int ret;

	do {
		wait_since_last(bus, POLL_NS);

		/* Take the time first: being preempted must not look like a stuck chip. */
		late = bus->pins->now(bus) - start > BUSY_TIMEOUT_NS;
		ret = read_byte(bus, false);
		if (ret < 0 || !(ret & BUSY_FLAG))
			return ret;
	} while (!late);

	return -ETIMEDOUT;
}

static bool is_initialising(unsigned int kind)
{
	return kind == ST7920_OP_BLIND || kind == ST7920_OP_CLEAR;
}

static int wait_until_ready(struct st7920_parallel *bus, unsigned int kind,
			    const struct st7920_timing *timing)
{
	int ret;

	if (!bus->can_read || is_initialising(bus->last_kind) || is_initialising(kind))
		wait_since_last(bus, st7920_gap_ns(timing, bus->last_kind, kind));
	if (!bus->can_read || kind == ST7920_OP_BLIND)
		return 0;

	ret = st7920_parallel_read_address(bus);
	return ret < 0 ? ret : 0;
}

int st7920_parallel_send(struct st7920_parallel *bus, const struct st7920_plan *plan,
			 const struct st7920_timing *timing)
{
	unsigned int i;
	int ret;

	for (i = 0; i < plan->count; i++) {
		ret = wait_until_ready(bus, plan->ops[i].kind, timing);
		if (ret)
			return ret;

		ret = write_op(bus, plan->ops[i]);
		if (ret)
			return ret;
	}
	return 0;
}

static int read_data(struct st7920_parallel *bus)
{
	int ret = st7920_parallel_read_address(bus);

	bus->last_kind = ST7920_OP_DATA;
	return ret < 0 ? ret : read_byte(bus, true);
}

int st7920_parallel_read_words(struct st7920_parallel *bus, u16 *words, unsigned int count)
{
	int ret = read_data(bus);	/* the dummy read */
	unsigned int i;

	for (i = 0; i < 2 * count && ret >= 0; i++) {
		ret = read_data(bus);
		if (ret >= 0)
			words[i / 2] = i % 2 ? words[i / 2] | ret : ret << 8;
	}
	return ret < 0 ? ret : 0;
}
