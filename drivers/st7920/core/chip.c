// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "chip.h"

/*
 * The repair goes round in groups: the modes, then this many lines of memory.
 * Lines sent to a chip in the wrong mode are wasted, so the worst case is one
 * group and one whole round: 8.9 s at the default period.
 */
#define GROUP_LINES	8
#define GROUPS		((ST7920_LINES + GROUP_LINES - 1) / GROUP_LINES)

static_assert(ST7920_LINES + GROUPS == ST7920_REPAIR_SLICES, "a slice a line, and one a group");

unsigned int st7920_line_words(const struct st7920_sent *sent, unsigned int line)
{
	if (line != ST7920_ICON_LINE)
		return ST7920_LINE_WORDS;
	return sent->has_icons ? ST7920_ICON_WORDS : 0;
}

static void forget_line(struct st7920_sent *sent, unsigned int line)
{
	sent->unknown[line] = BIT(st7920_line_words(sent, line)) - 1;
}

/* The modes that every driver sets, and that can be restated without a trace */
static void forget_common_modes(struct st7920_sent *sent)
{
	struct st7920_registers *regs = &sent->image.regs;

	sent->lost = true;
	regs->display = ST7920_UNKNOWN;
	regs->entry = ST7920_UNKNOWN;
	regs->address = ST7920_UNKNOWN;
	regs->standby = false;
	if (sent->has_icons)
		regs->sleep = ST7920_UNKNOWN;
}

void st7920_forget_modes(struct st7920_sent *sent)
{
	forget_common_modes(sent);
	sent->scroll_selected = ST7920_UNKNOWN;
	sent->image.regs.scroll = ST7920_UNKNOWN;
	sent->image.regs.shift = ST7920_UNKNOWN;
}

void st7920_forget_all(struct st7920_sent *sent)
{
	unsigned int line;

	st7920_forget_modes(sent);
	for (line = 0; line < ST7920_LINES; line++)
		forget_line(sent, line);
}

void st7920_forget_initialisation(struct st7920_sent *sent)
{
	sent->cold = true;
	st7920_forget_all(sent);
}

void st7920_forget_slice(struct st7920_sent *sent)
{
	unsigned int slice = sent->next_slice % ST7920_REPAIR_SLICES;
	unsigned int group = slice / (GROUP_LINES + 1);
	unsigned int step = slice % (GROUP_LINES + 1);

	sent->next_slice = slice + 1;

	if (step) {
		forget_line(sent, group * GROUP_LINES + step - 1);
		/* Out of step by a nibble, addresses and data could spell a Reverse. */
		if (sent->bus != ST7920_BUS_SERIAL)
			sent->lost = true;
	} else if (group) {
		forget_common_modes(sent);
	} else {
		/* Once a round only: no printer scrolls, and a shift is restated by way of none. */
		st7920_forget_modes(sent);
	}
}

void st7920_sent_reset(struct st7920_sent *sent)
{
	u8 bus = sent->bus, has_icons = sent->has_icons;

	memset(sent, 0, sizeof(*sent));
	sent->bus = bus;
	sent->has_icons = has_icons;
	st7920_forget_initialisation(sent);
}

void st7920_sent_init(struct st7920_sent *sent, const struct st7920_info *info)
{
	sent->bus = info->bus;
	sent->has_icons = !!(info->features & ST7920_FEATURE_ICONS);
	st7920_sent_reset(sent);
}
