/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The chip's instructions, and its state: as wanted, and as last sent. */
#ifndef ST7920_CORE_CHIP_H
#define ST7920_CORE_CHIP_H

#include "base.h"

/* In both instruction sets */
#define ST7920_FUNCTION			0x20
#define   ST7920_FUNCTION_8BIT		0x10
#define   ST7920_FUNCTION_EXTENDED	0x04
#define   ST7920_FUNCTION_GRAPHICS	0x02

/* The basic set */
#define ST7920_CLEAR			0x01
#define ST7920_HOME			0x02
#define ST7920_ENTRY_MODE		0x04
#define   ST7920_ENTRY_MODE_INCREMENT	0x02
#define   ST7920_ENTRY_MODE_SHIFT	0x01
#define ST7920_DISPLAY			0x08
#define   ST7920_DISPLAY_ON		0x04
#define   ST7920_DISPLAY_CURSOR		0x02
#define   ST7920_DISPLAY_BLINK		0x01
#define ST7920_MOVE			0x10
#define   ST7920_MOVE_DISPLAY		0x08
#define   ST7920_MOVE_RIGHT		0x04
#define ST7920_CGRAM_ADDRESS		0x40
#define ST7920_DDRAM_ADDRESS		0x80

/* The extended set */
#define ST7920_STANDBY			0x01
#define ST7920_SELECT			0x02
#define   ST7920_SELECT_SCROLL		0x01
#define ST7920_REVERSE			0x04
#define ST7920_SLEEP			0x08	/* older revision only */
#define   ST7920_SLEEP_WAKE		0x04
#define ST7920_SCROLL_ADDRESS		0x40	/* after selecting scroll */
#define ST7920_ICON_ADDRESS		0x40	/* otherwise; older revision only */
#define ST7920_GDRAM_ADDRESS		0x80	/* twice: Y, then X */

/* The four memories are kept as one array of 16-word lines. Each starts here: */
#define ST7920_DDRAM_LINE		0
#define ST7920_CGRAM_LINE		4
#define ST7920_ICON_LINE		8
#define ST7920_GDRAM_LINE		9
#define ST7920_LINES			73

/* Of the 64 rows of dots in memory, this many are driven. */
#define ST7920_DRIVEN_ROWS		32

#define ST7920_SHIFT_STEPS		16
#define ST7920_SCROLL_STEPS		64
#define ST7920_REVERSE_LINES		4

/* A register's value when nothing is known of it, or nothing is asked of it */
#define ST7920_UNKNOWN			0xff

/**
 * struct st7920_registers - the chip's modes
 * @display: ST7920_DISPLAY_* bits
 * @entry: ST7920_ENTRY_MODE_* bits
 * @address: the DDRAM word in the address counter, where the cursor shows
 * @shift: steps to the left
 * @scroll: pixels up
 * @reverse: one bit a DDRAM line. A toggle, so it can never be restated.
 * @graphics: the G bit
 * @standby: until the next instruction
 * @sleep: 1 or 0
 */
struct st7920_registers {
	u8 display;
	u8 entry;
	u8 address;
	u8 shift;
	u8 scroll;
	u8 reverse;
	u8 graphics;
	u8 standby;
	u8 sleep;
};

struct st7920_image {
	u16 ram[ST7920_LINES * ST7920_LINE_WORDS];
	struct st7920_registers regs;
};

/**
 * struct st7920_sent - what the chip is believed to hold
 * @image: memory and modes
 * @unknown: one bit for each word of @image that the chip may not hold
 * @bus: ST7920_BUS_*
 * @has_icons: the older revision, with ICON RAM and Sleep
 * @extended: the RE bit
 * @scroll_selected: the SR bit, or ST7920_UNKNOWN
 * @cold: the chip needs the datasheet's initialisation
 * @lost: framing, bus width and instruction set are in doubt
 * @graphics_in_doubt: so is the G bit
 * @next_slice: where st7920_forget_slice() goes on
 *
 * Plain data without pointers, as is &struct st7920_image.
 */
struct st7920_sent {
	struct st7920_image image;
	u16 unknown[ST7920_LINES];
	u8 bus;
	u8 has_icons;
	u8 extended;
	u8 scroll_selected;
	u8 cold;
	u8 lost;
	u8 graphics_in_doubt;
	u8 next_slice;
};

/*
 * Initialisation, resume, recovery from an error and repair all come down to
 * forgetting some of the sent state. The planner does the rest.
 */

/* The chip was just powered or reset. The caller waits out the times below. */
void st7920_sent_init(struct st7920_sent *sent, const struct st7920_info *info);
/* The same for a chip that @sent describes already */
void st7920_sent_reset(struct st7920_sent *sent);

#define ST7920_RESET_PULSE_US		20	/* datasheet: 10 */
#define ST7920_POWER_UP_MS		50	/* datasheet: 40, also after a reset */

/* Have the modes restated, or the modes and all memory. Neither flickers. */
void st7920_forget_modes(struct st7920_sent *sent);
void st7920_forget_all(struct st7920_sent *sent);

/* Bytes that came too fast may have been taken for any instruction. Reverse is kept. */
void st7920_forget_initialisation(struct st7920_sent *sent);

/* One step of the repair; ST7920_REPAIR_SLICES of them cover the chip. */
void st7920_forget_slice(struct st7920_sent *sent);

#define ST7920_REPAIR_SLICES		83
#define ST7920_REPAIR_DEFAULT_MS	8000

/* How many words of a line exist on this chip */
unsigned int st7920_line_words(const struct st7920_sent *sent, unsigned int line);

#endif
