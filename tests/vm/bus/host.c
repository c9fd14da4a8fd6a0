// SPDX-License-Identifier: GPL-2.0-only
/*
 * The link to the judge on the host, by Arm semihosting. A call is one guest
 * instruction however long the host takes, so it does not disturb the timing
 * that it reports.
 */
#include <linux/spinlock.h>
#include <linux/string.h>

#include "testbus.h"

#define SYS_OPEN	0x01
#define SYS_WRITE	0x05
#define SYS_READ	0x06

#define OPEN_READ	1
#define OPEN_WRITE	5

/* Keeps an event, its data and its answer together. */
static DEFINE_SPINLOCK(link_lock);
static long event_fifo, answer_fifo;

static long semihost(unsigned long operation, unsigned long a, unsigned long b, unsigned long c)
{
	unsigned long block[] = { a, b, c };
	long result;

	asm volatile("mov x0, %1; mov x1, %2; hlt #0xf000; mov %0, x0"
		     : "=r" (result) : "r" (operation), "r" (block) : "x0", "x1", "memory");
	return result;
}

/* Reads and writes return the number of bytes that are still to go. */
static void move_all(unsigned long operation, long fifo, const void *buffer, size_t length)
{
	size_t left = length;

	while (left)
		left = semihost(operation, fifo, (unsigned long)buffer + length - left, left);
}

static long open_fifo(const char *name, unsigned long mode)
{
	return semihost(SYS_OPEN, (unsigned long)name, mode, strlen(name));
}

int testbus_host_open(void)
{
	event_fifo = open_fifo(TESTBUS_EVENT_FIFO, OPEN_WRITE);
	answer_fifo = open_fifo(TESTBUS_ANSWER_FIFO, OPEN_READ);

	return event_fifo < 0 || answer_fifo < 0 ? -ENODEV : 0;
}

void testbus_host_tell(const struct testbus_event *event, const void *data, size_t length)
{
	unsigned long flags;

	spin_lock_irqsave(&link_lock, flags);
	move_all(SYS_WRITE, event_fifo, event, sizeof(*event));
	move_all(SYS_WRITE, event_fifo, data, length);
	spin_unlock_irqrestore(&link_lock, flags);
}

u64 testbus_host_ask(const struct testbus_event *event)
{
	unsigned long flags;
	u64 answer = 0;

	spin_lock_irqsave(&link_lock, flags);
	move_all(SYS_WRITE, event_fifo, event, sizeof(*event));
	move_all(SYS_READ, answer_fifo, &answer, sizeof(answer));
	spin_unlock_irqrestore(&link_lock, flags);

	return answer;
}
