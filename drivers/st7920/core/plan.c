// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each piece of work belongs to one of the two instruction sets, and some must
 * wait for others. The planner does all that is ready in the set that the chip
 * is in, changes set, and repeats. No order has fewer changes of set.
 */

#include "plan.h"

struct planner {
	struct st7920_plan *plan;
	struct st7920_sent *sent;
	struct st7920_registers *regs;		/* of @sent */
	const struct st7920_image *wanted;
	const struct st7920_timing *timing;
};

static void emit(struct planner *p, enum st7920_op_kind kind, u8 byte)
{
	p->plan->ops[p->plan->count++] = (struct st7920_op){ kind, byte };
	p->regs->standby = false;
}

/* Instruction sets */

static u8 function_set(const struct planner *p)
{
	return ST7920_FUNCTION |
	       (p->sent->bus == ST7920_BUS_PARALLEL_4 ? 0 : ST7920_FUNCTION_8BIT) |
	       (p->sent->extended ? ST7920_FUNCTION_EXTENDED : 0) |
	       (p->regs->graphics ? ST7920_FUNCTION_GRAPHICS : 0);
}

static void use_set(struct planner *p, bool extended)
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

static void basic(struct planner *p, u8 instruction)
{
	use_set(p, false);
	emit(p, ST7920_OP_MODE, instruction);
}

static void extended(struct planner *p, u8 instruction)
{
	use_set(p, true);
	emit(p, ST7920_OP_MODE, instruction);
}

/*
 * Entry Mode and Reverse share their codes, and nothing mends a Reverse that
 * went astray. So name the set afresh, in case noise has changed it.
 */
static void restate_set(struct planner *p, bool is_extended)
{
	unsigned int count = p->plan->count;

	use_set(p, is_extended);
	if (p->plan->count == count)
		emit(p, ST7920_OP_MODE, function_set(p));
}

static void blind(struct planner *p, u8 byte, unsigned int times)
{
	while (times--)
		emit(p, ST7920_OP_BLIND, byte);
}

static void blind_nibbles(struct planner *p, u8 byte)
{
	blind(p, byte & 0xf0, 1);
	blind(p, byte << 4, 1);
}

/* From any state to the basic set at the right bus width, with no change on the glass */
static void resynchronise(struct planner *p)
{
	u8 function;

	p->sent->lost = false;
	p->sent->extended = false;
	p->sent->graphics_in_doubt = true;
	function = function_set(p);

	switch (p->sent->bus) {
	case ST7920_BUS_SERIAL:
		blind(p, function, 2);
		break;
	case ST7920_BUS_PARALLEL_8:
		/* Up to three more, for a chip that has strayed into 4-bit mode */
		blind(p, function, 3 + 2);
		break;
	case ST7920_BUS_PARALLEL_4:
		/*
		 * However they pair up, three nibbles of 3 end in 8-bit mode,
		 * where a single 2 selects 4 bits and starts the count. A healthy
		 * chip must leave the extended set first. No pairing of these
		 * nibbles is a Clear or a Reverse.
		 */
		blind_nibbles(p, function);
		blind(p, ST7920_FUNCTION | ST7920_FUNCTION_8BIT, 3);
		blind(p, ST7920_FUNCTION, 1);
		blind_nibbles(p, function);
		blind_nibbles(p, function);
		break;
	}
}

/* The rest of the datasheet's sequence, after its two Function Sets */
static void initialise(struct planner *p)
{
	unsigned int i;

	basic(p, ST7920_DISPLAY);
	emit(p, ST7920_OP_CLEAR, ST7920_CLEAR);
	basic(p, ST7920_ENTRY_MODE | ST7920_ENTRY_MODE_INCREMENT);

	p->regs->display = 0;
	p->regs->entry = ST7920_ENTRY_MODE_INCREMENT;
	p->regs->shift = 0;
	for (i = ST7920_DDRAM_LINE; i < ST7920_CGRAM_LINE; i++) {
		memset(&p->sent->image.ram[i * ST7920_LINE_WORDS], ' ', 2 * ST7920_LINE_WORDS);
		p->sent->unknown[i] = 0;
	}
	p->sent->cold = false;
}

static void set_entry(struct planner *p, u8 entry)
{
	if (p->regs->entry == entry)
		return;

	restate_set(p, false);
	basic(p, ST7920_ENTRY_MODE | entry);
	p->regs->entry = entry;
}

static void select_scroll(struct planner *p, bool scroll)
{
	if (p->sent->scroll_selected == scroll)
		return;

	extended(p, ST7920_SELECT | (scroll ? ST7920_SELECT_SCROLL : 0));
	p->sent->scroll_selected = scroll;
}

/* Memory. Words are numbered through all of struct st7920_image's array. */

static void set_address(struct planner *p, unsigned int word)
{
	unsigned int line = word / ST7920_LINE_WORDS;
	unsigned int x = word % ST7920_LINE_WORDS;

	use_set(p, line >= ST7920_ICON_LINE);
	p->regs->address = ST7920_UNKNOWN;

	if (line >= ST7920_GDRAM_LINE) {
		emit(p, ST7920_OP_ADDRESS, ST7920_GDRAM_ADDRESS | (line - ST7920_GDRAM_LINE));
		emit(p, ST7920_OP_ADDRESS, ST7920_GDRAM_ADDRESS | x);
	} else if (line == ST7920_ICON_LINE) {
		emit(p, ST7920_OP_ADDRESS, ST7920_ICON_ADDRESS | x);
	} else if (line >= ST7920_CGRAM_LINE) {
		emit(p, ST7920_OP_ADDRESS,
		     ST7920_CGRAM_ADDRESS | (word - ST7920_CGRAM_LINE * ST7920_LINE_WORDS));
	} else {
		emit(p, ST7920_OP_ADDRESS, ST7920_DDRAM_ADDRESS | word);
		p->regs->address = word;
	}
}

static void write_word(struct planner *p, unsigned int word)
{
	unsigned int line = word / ST7920_LINE_WORDS;
	u16 bit = BIT(word % ST7920_LINE_WORDS);
	u16 value = p->wanted->ram[word];

	emit(p, ST7920_OP_DATA, value >> 8);
	emit(p, ST7920_OP_DATA, value);

	p->sent->image.ram[word] = value;
	p->sent->unknown[line] &= ~bit;
	p->plan->written[line] |= bit;
	p->regs->address = word + 1 < ST7920_CGRAM_LINE * ST7920_LINE_WORDS ? word + 1 :
									      ST7920_UNKNOWN;
}

/* A word that differs is as good as unknown; from here on, "stale" means either. */
static void mark_stale(struct planner *p)
{
	unsigned int line, x;

	for (line = 0; line < ST7920_LINES; line++) {
		const u16 *wanted = &p->wanted->ram[line * ST7920_LINE_WORDS];
		const u16 *sent = &p->sent->image.ram[line * ST7920_LINE_WORDS];
		unsigned int words = st7920_line_words(p->sent, line);

		if (!memcmp(wanted, sent, words * sizeof(*sent)))
			continue;
		for (x = 0; x < words; x++)
			if (wanted[x] != sent[x])
				p->sent->unknown[line] |= BIT(x);
	}
}

static bool lines_stale(const struct planner *p, unsigned int first, unsigned int end)
{
	while (first < end)
		if (p->sent->unknown[first++])
			return true;
	return false;
}

static bool word_stale(const struct planner *p, unsigned int word)
{
	return p->sent->unknown[word / ST7920_LINE_WORDS] & BIT(word % ST7920_LINE_WORDS);
}

/*
 * Write the stale words among @count from @base, going round from @start. Up to
 * @max_join good words between two stale ones are cheaper to write again than
 * to skip. What a gap costs does not depend on any other, so that is optimal.
 */
static void write_runs(struct planner *p, unsigned int base, unsigned int count,
		       unsigned int start, unsigned int max_join)
{
	unsigned int i, next = 0;

	for (i = 0; i < count; i++) {
		if (!word_stale(p, base + (start + i) % count))
			continue;

		if (!next || i - next > max_join) {
			set_address(p, base + (start + i) % count);
			next = i;
		}
		for (; next <= i; next++)
			write_word(p, base + (start + next) % count);
	}
}

/* DDRAM, CGRAM or ICON RAM: one address byte, and a counter that runs on through the lines */
static void write_linear(struct planner *p, unsigned int first, unsigned int end)
{
	/* A skip adds two switches and saves one byte's gap; a word costs two of those. */
	u32 skip_ns = 2 * p->timing->switch_ns - p->timing->byte_ns;

	if (lines_stale(p, first, end))
		write_runs(p, first * ST7920_LINE_WORDS, (end - first) * ST7920_LINE_WORDS, 0,
			   skip_ns / (2 * p->timing->byte_ns));
}

/* A GDRAM line is a ring. It has to be cut somewhere, and the widest gap is the place. */
static unsigned int after_widest_gap(u16 stale)
{
	unsigned int i, gap = 0, widest = 0, start = 0;

	/* The first lap only measures the gap that wraps. */
	for (i = 0; i < 2 * ST7920_LINE_WORDS; i++) {
		if (!(stale & BIT(i % ST7920_LINE_WORDS))) {
			gap++;
			continue;
		}
		if (i >= ST7920_LINE_WORDS && gap > widest) {
			widest = gap;
			start = i % ST7920_LINE_WORDS;
		}
		gap = 0;
	}
	return start;
}

static void write_gdram(struct planner *p)
{
	/* With its second address byte, a skip adds just two switches. */
	unsigned int max_join = p->timing->switch_ns / p->timing->byte_ns;
	unsigned int line;

	for (line = ST7920_GDRAM_LINE; line < ST7920_LINES; line++)
		if (p->sent->unknown[line])
			write_runs(p, line * ST7920_LINE_WORDS, ST7920_LINE_WORDS,
				   after_widest_gap(p->sent->unknown[line]), max_join);
}

/* Modes */

static bool display_is_on(const struct st7920_registers *regs)
{
	return regs->display & ST7920_DISPLAY_ON;	/* true also if unknown */
}

static void set_display(struct planner *p)
{
	if (p->regs->display == p->wanted->regs.display)
		return;

	p->regs->display = p->wanted->regs.display;
	basic(p, ST7920_DISPLAY | p->regs->display);
}

static void set_graphics(struct planner *p, bool on)
{
	if (p->regs->graphics == on)
		return;

	use_set(p, true);
	p->regs->graphics = on;
	emit(p, ST7920_OP_MODE, function_set(p));
}

static void set_shift(struct planner *p)
{
	u8 wanted = p->wanted->regs.shift;

	if (p->regs->shift == wanted)
		return;

	if (!wanted || p->regs->shift == ST7920_UNKNOWN) {
		basic(p, ST7920_HOME);
		p->regs->shift = 0;
		p->regs->address = 0;
	}

	while (p->regs->shift != wanted) {
		bool right = (u8)(wanted - p->regs->shift) % ST7920_SHIFT_STEPS >
			     ST7920_SHIFT_STEPS / 2;

		basic(p, ST7920_MOVE | ST7920_MOVE_DISPLAY | (right ? ST7920_MOVE_RIGHT : 0));
		p->regs->shift = (u8)(p->regs->shift + (right ? -1 : 1)) % ST7920_SHIFT_STEPS;
	}
}

static void set_scroll(struct planner *p)
{
	u8 wanted = p->wanted->regs.scroll;

	if (p->regs->scroll != wanted) {
		select_scroll(p, true);
		extended(p, ST7920_SCROLL_ADDRESS | wanted);
		p->regs->scroll = wanted;
		p->regs->address = ST7920_UNKNOWN;
	}

	/* The datasheet leaves open whether a scroll outlasts SR, so keep SR with it. */
	select_scroll(p, wanted);
}

static void set_cursor(struct planner *p)
{
	u8 wanted = p->wanted->regs.address;
	u8 at = p->regs->address;

	if (wanted == ST7920_UNKNOWN || wanted == at)
		return;

	if (wanted == at + 1)
		basic(p, ST7920_MOVE | ST7920_MOVE_RIGHT);
	else if (wanted == at - 1)
		basic(p, ST7920_MOVE);
	else
		set_address(p, wanted);
	p->regs->address = wanted;
}

static void set_reverse(struct planner *p)
{
	u8 toggles = p->regs->reverse ^ p->wanted->regs.reverse;
	unsigned int line;

	if (!toggles)
		return;

	restate_set(p, true);
	for (line = 0; line < ST7920_REVERSE_LINES; line++)
		if (toggles & BIT(line))
			extended(p, ST7920_REVERSE | line);
	p->regs->reverse ^= toggles;
}

/*
 * The order of work. Memory is written with the counter incrementing, and
 * before it is first shown. Graphics go off before the display and on after
 * it, since nothing says what G does without D.
 */

static void basic_pass(struct planner *p)
{
	if (lines_stale(p, 0, ST7920_LINES))
		set_entry(p, ST7920_ENTRY_MODE_INCREMENT);

	if (!display_is_on(&p->wanted->regs)) {
		if (p->regs->graphics || p->sent->graphics_in_doubt)
			return;
		set_display(p);
	}

	if (!p->sent->scroll_selected)
		write_linear(p, ST7920_CGRAM_LINE, ST7920_ICON_LINE);
	write_linear(p, ST7920_DDRAM_LINE, ST7920_CGRAM_LINE);
	set_shift(p);

	if (display_is_on(p->regs) || !lines_stale(p, 0, ST7920_GDRAM_LINE))
		set_display(p);

	if (lines_stale(p, 0, ST7920_LINES))
		return;
	set_entry(p, p->wanted->regs.entry);
	if (p->regs->scroll == p->wanted->regs.scroll)
		set_cursor(p);
}

static void extended_pass(struct planner *p)
{
	if (p->sent->graphics_in_doubt)
		use_set(p, true);
	if (!p->wanted->regs.graphics)
		set_graphics(p, false);

	/* CGRAM and ICON RAM need SR clear, as the end of a scroll leaves it. */
	if (!p->wanted->regs.scroll)
		set_scroll(p);
	if (lines_stale(p, ST7920_CGRAM_LINE, ST7920_GDRAM_LINE))
		select_scroll(p, false);
	if (p->regs->entry == ST7920_ENTRY_MODE_INCREMENT) {
		write_linear(p, ST7920_ICON_LINE, ST7920_GDRAM_LINE);
		write_gdram(p);
	}
	if (!lines_stale(p, ST7920_CGRAM_LINE, ST7920_GDRAM_LINE))
		set_scroll(p);

	if (p->wanted->regs.graphics && p->regs->display != ST7920_UNKNOWN &&
	    display_is_on(p->regs) && !lines_stale(p, ST7920_GDRAM_LINE, ST7920_LINES))
		set_graphics(p, true);
}

static void start_plan(struct st7920_plan *plan, const struct st7920_sent *sent)
{
	plan->count = 0;
	plan->before = sent->image.regs;
	plan->was_cold = sent->cold;
	memset(plan->written, 0, sizeof(plan->written));
}

/* Bring the chip to where it takes instructions. */
static void wake(struct planner *p)
{
	if (p->sent->lost)
		resynchronise(p);
	if (p->sent->cold)
		initialise(p);

	if (p->regs->sleep) {
		extended(p, ST7920_SLEEP | ST7920_SLEEP_WAKE);
		p->regs->sleep = false;
	}
	if (p->regs->standby)
		emit(p, ST7920_OP_MODE, function_set(p));
}

void st7920_plan_update(struct st7920_plan *plan, struct st7920_sent *sent,
			const struct st7920_image *wanted, const struct st7920_timing *timing)
{
	struct planner p = { plan, sent, &sent->image.regs, wanted, timing };
	unsigned int idle_passes = 0;
	bool in_extended;

	start_plan(plan, sent);
	if ((wanted->regs.standby && p.regs->standby) || (wanted->regs.sleep && p.regs->sleep == 1))
		return;

	wake(&p);
	mark_stale(&p);

	for (in_extended = sent->extended; idle_passes < 2; in_extended = !in_extended) {
		unsigned int count = plan->count;

		if (in_extended)
			extended_pass(&p);
		else
			basic_pass(&p);
		idle_passes = plan->count == count ? idle_passes + 1 : 0;
	}

	set_reverse(&p);
	if (wanted->regs.sleep) {
		extended(&p, ST7920_SLEEP);
		p.regs->sleep = true;
	} else if (wanted->regs.standby) {
		extended(&p, ST7920_STANDBY);
		p.regs->standby = true;
	}
}

void st7920_plan_seek(struct st7920_plan *plan, struct st7920_sent *sent, unsigned int line)
{
	struct planner p = { .plan = plan, .sent = sent, .regs = &sent->image.regs };

	start_plan(plan, sent);
	wake(&p);
	set_entry(&p, ST7920_ENTRY_MODE_INCREMENT);
	if (line >= ST7920_CGRAM_LINE && line < ST7920_GDRAM_LINE)
		select_scroll(&p, false);
	set_address(&p, line * ST7920_LINE_WORDS);
	p.regs->address = ST7920_UNKNOWN;
}

bool st7920_plan_failed(const struct st7920_plan *plan, struct st7920_sent *sent)
{
	struct st7920_registers *regs = &sent->image.regs;
	bool toggled = regs->reverse != plan->before.reverse;
	unsigned int line;

	for (line = 0; line < ST7920_LINES; line++)
		sent->unknown[line] |= plan->written[line];
	sent->cold |= plan->was_cold;
	regs->graphics &= plan->before.graphics;
	regs->reverse = plan->before.reverse;
	st7920_forget_modes(sent);

	return toggled;
}
