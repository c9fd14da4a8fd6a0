/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Inside the planner: what plan.c, which orders the work, shares with runs.c. */
#ifndef ST7920_CORE_PLANNER_H
#define ST7920_CORE_PLANNER_H

#include "plan.h"

struct planner {
	struct st7920_plan *plan;
	struct st7920_sent *sent;
	struct st7920_registers *regs;		/* of @sent */
	const struct st7920_image *wanted;
	const struct st7920_timing *timing;
	u16 stale[ST7920_LINES];		/* a bit for each word still to be written */
};

static inline void emit(struct planner *p, enum st7920_op_kind kind, u8 byte)
{
	p->plan->ops[p->plan->count++] = (struct st7920_op){ kind, byte };
	p->regs->standby = false;
}

static inline u8 function_set(const struct planner *p)
{
	return ST7920_FUNCTION |
	       (p->sent->bus == ST7920_BUS_PARALLEL_4 ? 0 : ST7920_FUNCTION_8BIT) |
	       (p->sent->extended ? ST7920_FUNCTION_EXTENDED : 0) |
	       (p->regs->graphics ? ST7920_FUNCTION_GRAPHICS : 0);
}

static inline void use_set(struct planner *p, bool extended)
{
	if (p->sent->extended != extended) {
		p->sent->extended = extended;
		emit(p, ST7920_OP_MODE, function_set(p));
	}

	/* One Function Set changes one bit, so G takes a second. */
	if (extended && p->sent->graphics_in_doubt) {
		p->sent->graphics_in_doubt = false;
		emit(p, ST7920_OP_MODE, function_set(p));
	}
}

static inline bool lines_stale(const struct planner *p, unsigned int first, unsigned int end)
{
	while (first < end)
		if (p->stale[first++])
			return true;
	return false;
}

/* runs.c. Words are numbered through all of struct st7920_image's array. */
void st7920_find_stale(struct planner *p);
bool st7920_scroll_would_show_stale(const struct planner *p);
void st7920_set_address(struct planner *p, unsigned int word);
void st7920_write_linear(struct planner *p, unsigned int first, unsigned int end);
void st7920_write_gdram(struct planner *p);

#endif
