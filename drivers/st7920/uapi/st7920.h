/* SPDX-License-Identifier: ((GPL-2.0-only WITH Linux-syscall-note) OR MIT) */
/*
 * The ioctls of /dev/st7920-N.
 *
 * A SET changes what the panel should show and returns at once; SYNC waits
 * for the glass. GET reports the driver's copy, READ asks the chip itself.
 *
 * Every structure has one layout for 32- and 64-bit callers and holds no
 * pointer. Fields named "reserved" must be zero on the way in and are zero on
 * the way out. A call that fails changes nothing. GET calls and SYNC work on
 * any descriptor; all others need one that is open for writing.
 *
 * Text and pixels are addressed on the "map": all of the chip's memory, laid
 * out so that the glass is its top left corner. Scroll and shift bring the
 * rest into view. The map does not turn with the panel's rotation.
 *
 *	panel		map in pixels	map in text cells of 8x16
 *	128x64		128x128		8 rows of 16
 *	any other	256x64		4 rows of 32
 */
#ifndef _UAPI_LINUX_ST7920_H
#define _UAPI_LINUX_ST7920_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* Rises when something is added. Nothing is ever removed or redefined. */
#define ST7920_ABI_VERSION		7

#define ST7920_FEATURE_RESET		0x01	/* the reset pin is wired */
#define ST7920_FEATURE_READ		0x02	/* R/W is wired */
#define ST7920_FEATURE_BACKLIGHT	0x04
#define ST7920_FEATURE_ICONS		0x08	/* the older chip revision */
#define ST7920_FEATURE_SLEEP		0x10	/* likewise */
#define ST7920_FEATURE_DIMMING		0x20	/* of the backlight; since version 7 */

#define ST7920_ROM_GB			0	/* GB2312, part suffix 0B */
#define ST7920_ROM_BIG5			1	/* suffix 0A */
#define ST7920_ROM_RAW			2	/* 0C, 0F: private encodings */

#define ST7920_BUS_SERIAL		0
#define ST7920_BUS_PARALLEL_8		1
#define ST7920_BUS_PARALLEL_4		2

/**
 * struct st7920_info - what the panel is
 * @abi_version: the driver's ST7920_ABI_VERSION
 * @features: ST7920_FEATURE_* bits
 * @max_hz: the ceiling on the serial clock, or 0 on a parallel bus
 * @width: of the glass, in pixels, before rotation
 * @height: likewise
 * @map_width: of the map, in pixels
 * @map_height: likewise
 * @width_mm: of the glass, before rotation, or 0 if unknown
 * @height_mm: likewise
 * @rotation: degrees that the panel is turned counter-clockwise
 * @rom: ST7920_ROM_*
 * @bus: ST7920_BUS_*
 * @reserved: zero
 */
struct st7920_info {
	__u32 abi_version;
	__u32 features;
	__u32 max_hz;
	__u16 width;
	__u16 height;
	__u16 map_width;
	__u16 map_height;
	__u16 width_mm;
	__u16 height_mm;
	__u16 rotation;
	__u8 rom;
	__u8 bus;
	__u32 reserved[9];
};

#define ST7920_STATUS_BLANKED		0x01	/* the glass is switched off */
#define ST7920_STATUS_FRAMEBUFFER_ON	0x02	/* the DRM output is on */
#define ST7920_STATUS_PENDING		0x04	/* a change is not sent yet */
/* Since version 5: what is wrong with the SPI controller */
#define ST7920_STATUS_TOO_FAST		0x08	/* so delays make the gaps */
#define ST7920_STATUS_NO_CS_HIGH	0x10	/* its chip select is only active low */
/* Since version 6: an update that inverted a line was cut short, and there is no reset pin */
#define ST7920_STATUS_REVERSE_IN_DOUBT	0x20
/* Since version 7 */
#define ST7920_STATUS_FRONT		0x40	/* a front screen shows */
#define ST7920_STATUS_IN_FRONT		0x80	/* and the caller draws on it */

/**
 * struct st7920_status - how the panel is doing; counters run from probe
 * @flags: ST7920_STATUS_* bits
 * @error: the errno of the latest update, or 0 if that one succeeded
 * @frames: updates that sent a client's change
 * @bytes: instruction and data bytes that the chip was sent
 * @transfers: SPI transfers, or write strobes of a parallel bus
 * @errors: updates that failed, and were tried again
 * @bus_ns: time spent sending
 * @repairs: slices that the background repair has sent again
 * @unseen: ST7920_PLANE_* bits: the hidden planes that a program, other than
 *	the console, has drawn on in the last minute while they were hidden.
 *	Since version 2.
 * @front_pid: the process that holds the front screen, or 0 if there is none or
 *	the caller cannot see it. Since version 7.
 * @reserved: zero
 */
struct st7920_status {
	__u32 flags;
	__u32 error;
	__u64 frames;
	__u64 bytes;
	__u64 transfers;
	__u64 errors;
	__u64 bus_ns;
	__u64 repairs;
	__u64 unseen;
	__u64 front_pid;
	__u64 reserved[7];
};

#define ST7920_CELL_WIDTH		8
#define ST7920_CELL_HEIGHT		16
#define ST7920_TEXT_MAX			32

/**
 * struct st7920_text - a run of cells within one row of the map (DDRAM)
 * @row: from 0
 * @column: from 0, in half-width cells
 * @count: cells, at least 1 and not past the end of the row
 * @reserved: zero
 * @codes: one byte a cell. 0x02-0x7f is a half-width character. A wide one
 *	takes two cells from an even column: 0x00 and 2 * slot for a glyph, or
 *	the two bytes of its code in the ROM. SET refuses anything else, and
 *	turns the other half of a wide character that it cuts into a space.
 * @tags: one word a cell, which the driver stores and never sends. A program
 *	that draws a character on the canvas notes it here. write() erases the
 *	canvas under a cell whose tag is not zero.
 *
 * SET ignores @codes and @tags past @count; GET zeroes them.
 */
struct st7920_text {
	__u8 row;
	__u8 column;
	__u8 count;
	__u8 reserved[5];
	__u8 codes[ST7920_TEXT_MAX];
	__u32 tags[ST7920_TEXT_MAX];
};

#define ST7920_GLYPH_SLOTS		4
#define ST7920_GLYPH_ROWS		16

/**
 * struct st7920_glyph - one 16x16 character of the user's own (CGRAM)
 * @slot: below ST7920_GLYPH_SLOTS
 * @reserved: zero
 * @rows: from the top; bit 15 is the leftmost dot
 */
struct st7920_glyph {
	__u32 slot;
	__u32 reserved;
	__u16 rows[ST7920_GLYPH_ROWS];
};

#define ST7920_ICON_WORDS		15

/**
 * struct st7920_icons - the 240 icon segments (needs ST7920_FEATURE_ICONS)
 * @words: bit 15 of the first is segment 0
 * @reserved: zero
 */
struct st7920_icons {
	__u16 words[ST7920_ICON_WORDS];
	__u16 reserved;
};

/* The glass shows the XOR of the planes that are switched on. */
#define ST7920_PLANE_TEXT		0x01
#define ST7920_PLANE_FRAMEBUFFER	0x02	/* /dev/fbN and DRM */
#define ST7920_PLANE_CANVAS		0x04	/* SET_PIXELS */

#define ST7920_MAP_BYTES		2048

/**
 * struct st7920_pixels - a rectangle of the map (GDRAM)
 * @plane: ST7920_PLANE_CANVAS or, for GET only, ST7920_PLANE_FRAMEBUFFER
 * @x: left edge
 * @y: top edge
 * @width: at least 1
 * @height: at least 1
 * @reserved: zero
 * @bits: rows of (@width + 7) / 8 bytes; bit 7 is leftmost, and 1 is on. SET
 *	ignores what lies past the rectangle; GET zeroes it.
 */
struct st7920_pixels {
	__u32 plane;
	__u16 x;
	__u16 y;
	__u16 width;
	__u16 height;
	__u32 reserved;
	__u8 bits[ST7920_MAP_BYTES];
};

#define ST7920_POWER_ON			0
#define ST7920_POWER_BLANK		1
#define ST7920_POWER_STANDBY		2
#define ST7920_POWER_SLEEP		3	/* needs ST7920_FEATURE_SLEEP */

#define ST7920_CURSOR_UNDERLINE		0x01
#define ST7920_CURSOR_BLINK		0x02

#define ST7920_ENTRY_DECREMENT		0x01	/* the cursor moves left */
#define ST7920_ENTRY_SHIFT		0x02	/* the display follows it */

#define ST7920_CONVERT_AUTO		0	/* whatever suits the picture */
#define ST7920_CONVERT_THRESHOLD	1	/* on if any channel reaches 0x50 */
#define ST7920_CONVERT_DITHER		2	/* ordered, by luminance */

#define ST7920_ENCODING_AUTO		0	/* the ROM's, unless only UTF-8 fits */
#define ST7920_ENCODING_UTF8		1
#define ST7920_ENCODING_ROM		2

#define ST7920_REPAIR_MIN_MS		1000
#define ST7920_REPAIR_MAX_MS		3600000

#define ST7920_MODE_PLANES		0x001
#define ST7920_MODE_POWER		0x002
#define ST7920_MODE_BACKLIGHT		0x004
#define ST7920_MODE_CURSOR		0x008
#define ST7920_MODE_POSITION		0x010	/* both row and column */
#define ST7920_MODE_ENTRY		0x020
#define ST7920_MODE_SHIFT		0x040
#define ST7920_MODE_SCROLL		0x080
#define ST7920_MODE_REVERSE		0x100
#define ST7920_MODE_REPAIR		0x200
/* Since version 2 */
#define ST7920_MODE_CONVERT		0x400
#define ST7920_MODE_INVERT		0x800
#define ST7920_MODE_ENCODING		0x1000
/*
 * For SET, together with ST7920_MODE_PLANES: if these planes hide the
 * framebuffer, a program that starts drawing on it takes the panel, as it does
 * after a write(). Planes that were set without this bit stay.
 */
#define ST7920_MODE_GIVE_WAY		0x2000
/*
 * Since version 4. GET sets this while the planes would give way, so that they
 * still do after a SET of what it returned. Other planes are a choice as usual.
 */
#define ST7920_MODE_SAVED		0x4000

/**
 * struct st7920_modes - everything that is not memory
 * @mask: ST7920_MODE_* bits: the fields that SET takes, or that GET filled.
 *	SET ignores the others.
 * @repair_ms: how often the whole chip is written again, or 0 for never
 * @planes: ST7920_PLANE_* bits; the framebuffer alone after probe
 * @power: ST7920_POWER_*
 * @backlight: 1 to light it whenever the glass is on, 0 to keep it dark
 * @cursor: ST7920_CURSOR_* bits. The chip marks both cells of a pair.
 * @row: of the cursor, where write() goes on
 * @column: likewise
 * @entry: ST7920_ENTRY_* bits, which steer write()
 * @shift: the display is moved left by this many 16-pixel steps, 0 to 15
 * @scroll: the display is moved up by this many pixels, 0 to 63
 * @reverse: bit n inverts DDRAM line n of 4. On a 128x64 panel, line 0 is text
 *	rows 0 and 2, and line 1 is rows 1 and 3.
 * @convert: ST7920_CONVERT_*: how the framebuffer's colours become dots
 * @invert: 1 to turn on the dots of its dark pixels instead
 * @encoding: ST7920_ENCODING_*: how write() takes bytes above ASCII
 * @saved_planes: for ST7920_MODE_SAVED: @planes as GET found them. Leave this
 *	and the next as GET set them, or zero.
 * @saved_return: the planes that those give way to
 * @reserved: zero
 */
struct st7920_modes {
	__u32 mask;
	__u32 repair_ms;
	__u8 planes;
	__u8 power;
	__u8 backlight;
	__u8 cursor;
	__u8 row;
	__u8 column;
	__u8 entry;
	__u8 shift;
	__u8 scroll;
	__u8 reverse;
	__u8 convert;
	__u8 invert;
	__u8 encoding;
	__u8 saved_planes;
	__u8 saved_return;
	__u8 reserved[9];
};

#define ST7920_TIMING_DATASHEET		0
#define ST7920_TIMING_STANDARD		1
#define ST7920_TIMING_FAST		2
#define ST7920_TIMING_CUSTOM		3

#define ST7920_GAP_MIN_NS		10000
#define ST7920_GAP_MAX_NS		1000000

/**
 * struct st7920_timing - the least time from the end of one byte to the next's
 * @profile: ST7920_TIMING_*. SET reads the gaps for CUSTOM only.
 * @byte_ns: between bytes of one kind
 * @switch_ns: between an instruction and data; at least @byte_ns
 * @mode_ns: after an instruction that sets no address; at least @byte_ns
 * @reserved: zero
 */
struct st7920_timing {
	__u32 profile;
	__u32 byte_ns;
	__u32 switch_ns;
	__u32 mode_ns;
	__u32 reserved[4];
};

#define ST7920_SCENE_CELLS		128

#define ST7920_SCENE_GLYPHS		0x0f	/* bit n is slot n */
#define ST7920_SCENE_ICONS		0x10
#define ST7920_SCENE_TIMING		0x20

/**
 * struct st7920_scene - all that the other SET calls change, at once
 * @parts: ST7920_SCENE_* bits: which of @glyphs, @icons and @timing count
 * @reserved: zero
 * @modes: with a mask of its own, which may be 0
 * @timing: as for SET_TIMING
 * @icons: as for SET_ICONS
 * @glyphs: the rows of each slot
 * @cell_mask: which cells count, a bit each in the order of @codes; bit 7 first
 * @codes: the map, row after row. Each run of cells that count within a row is
 *	taken as by SET_TEXT.
 * @tags: likewise
 * @dot_mask: which of @dots count, in the same layout
 * @dots: the whole canvas, as in &struct st7920_pixels
 *
 * SET changes what counts, and no update sends a part of that without the rest.
 * GET fills in all that the panel has, marked as counting, and a SET of that
 * changes nothing. Since version 3.
 */
struct st7920_scene {
	__u32 parts;
	__u32 reserved[7];
	struct st7920_modes modes;
	struct st7920_timing timing;
	struct st7920_icons icons;
	__u16 glyphs[ST7920_GLYPH_SLOTS][ST7920_GLYPH_ROWS];
	__u8 cell_mask[ST7920_SCENE_CELLS / 8];
	__u8 codes[ST7920_SCENE_CELLS];
	__u32 tags[ST7920_SCENE_CELLS];
	__u8 dot_mask[ST7920_MAP_BYTES];
	__u8 dots[ST7920_MAP_BYTES];
};

/* All that the holder starts draws on its front screen too, by any descriptor. */
#define ST7920_FRONT_CHILDREN		0x01

/**
 * struct st7920_front - a screen that shows in place of the shared one
 * @flags: ST7920_FRONT_* bits. Only the SET that starts the screen reads them.
 * @reserved: zero
 * @scene: as for SET_SCENE and GET_SCENE
 *
 * SET gives the descriptor a screen of its own, unless it draws on a front screen
 * already, and applies @scene to that. It starts empty, switched on and lit, with
 * the text plane and the canvas. From then on all calls on the descriptor read and
 * change that screen, until DROP_FRONT or the last close(). Timing, repair,
 * conversion and encoding stay the panel's.
 *
 * One front screen shows at a time, in the order in which they were started.
 * poll() gives POLLPRI while the caller's does, and POLLHUP after an unbind.
 *
 * GET returns the one that shows, or fails with ENOENT. Since version 7.
 */
struct st7920_front {
	__u32 flags;
	__u32 reserved[7];
	struct st7920_scene scene;
};

#define ST7920_RAM_DDRAM		0	/* 4 lines */
#define ST7920_RAM_CGRAM		1	/* 4 lines, one a glyph */
#define ST7920_RAM_ICON			2	/* 1 line, of 15 words */
#define ST7920_RAM_GDRAM		3	/* 64 lines */

#define ST7920_LINE_WORDS		16

/**
 * struct st7920_ram_line - one line of the chip's memory, by its own addresses
 * @ram: ST7920_RAM_*
 * @line: from 0
 * @reserved: zero
 * @words: what the chip answered
 */
struct st7920_ram_line {
	__u8 ram;
	__u8 line;
	__u8 reserved[6];
	__u16 words[ST7920_LINE_WORDS];
};

/**
 * struct st7920_selftest - the result of writing and reading back all memory
 * @words: how many were compared
 * @faults: how many differed. If any did, the next five describe the first.
 * @expected: what was written
 * @found: what was read
 * @ram: ST7920_RAM_*
 * @line: as in &struct st7920_ram_line
 * @word: within that line
 * @reserved: zero
 */
struct st7920_selftest {
	__u32 words;
	__u32 faults;
	__u16 expected;
	__u16 found;
	__u8 ram;
	__u8 line;
	__u8 word;
	__u8 reserved[17];
};

#define ST7920_IOC_TYPE		0x79

#define ST7920_IOC_GET_INFO	_IOR(ST7920_IOC_TYPE, 0x20, struct st7920_info)
#define ST7920_IOC_GET_STATUS	_IOR(ST7920_IOC_TYPE, 0x21, struct st7920_status)
#define ST7920_IOC_GET_TEXT	_IOWR(ST7920_IOC_TYPE, 0x22, struct st7920_text)
#define ST7920_IOC_SET_TEXT	_IOW(ST7920_IOC_TYPE, 0x23, struct st7920_text)
#define ST7920_IOC_GET_GLYPH	_IOWR(ST7920_IOC_TYPE, 0x24, struct st7920_glyph)
#define ST7920_IOC_SET_GLYPH	_IOW(ST7920_IOC_TYPE, 0x25, struct st7920_glyph)
#define ST7920_IOC_GET_ICONS	_IOR(ST7920_IOC_TYPE, 0x26, struct st7920_icons)
#define ST7920_IOC_SET_ICONS	_IOW(ST7920_IOC_TYPE, 0x27, struct st7920_icons)
#define ST7920_IOC_GET_PIXELS	_IOWR(ST7920_IOC_TYPE, 0x28, struct st7920_pixels)
#define ST7920_IOC_SET_PIXELS	_IOW(ST7920_IOC_TYPE, 0x29, struct st7920_pixels)
#define ST7920_IOC_GET_MODES	_IOR(ST7920_IOC_TYPE, 0x2a, struct st7920_modes)
#define ST7920_IOC_SET_MODES	_IOW(ST7920_IOC_TYPE, 0x2b, struct st7920_modes)
#define ST7920_IOC_GET_TIMING	_IOR(ST7920_IOC_TYPE, 0x2c, struct st7920_timing)
#define ST7920_IOC_SET_TIMING	_IOW(ST7920_IOC_TYPE, 0x2d, struct st7920_timing)
#define ST7920_IOC_GET_SCENE	_IOR(ST7920_IOC_TYPE, 0x2e, struct st7920_scene)
#define ST7920_IOC_SET_SCENE	_IOW(ST7920_IOC_TYPE, 0x2f, struct st7920_scene)
/* Since version 7 */
#define ST7920_IOC_GET_FRONT	_IOR(ST7920_IOC_TYPE, 0x36, struct st7920_front)
#define ST7920_IOC_SET_FRONT	_IOW(ST7920_IOC_TYPE, 0x37, struct st7920_front)
#define ST7920_IOC_DROP_FRONT	_IO(ST7920_IOC_TYPE, 0x38)
/* Of the backlight while it is lit, in percent. SET takes 1 to 100, and acts at once. */
#define ST7920_IOC_GET_BRIGHTNESS _IOR(ST7920_IOC_TYPE, 0x39, __u32)
#define ST7920_IOC_SET_BRIGHTNESS _IOW(ST7920_IOC_TYPE, 0x3a, __u32)

/* These wait for the bus, and return its error if it fails. */

/* Wait until every earlier change is on the glass. fsync() does the same. */
#define ST7920_IOC_SYNC		_IO(ST7920_IOC_TYPE, 0x30)
/* Send all modes and memory again. */
#define ST7920_IOC_REFRESH	_IO(ST7920_IOC_TYPE, 0x31)
/* Pulse the reset pin, then restore everything (ST7920_FEATURE_RESET). */
#define ST7920_IOC_RESET	_IO(ST7920_IOC_TYPE, 0x32)
/* These three need ST7920_FEATURE_READ. The self-test blanks the glass briefly. */
#define ST7920_IOC_READ_ADDRESS	_IOR(ST7920_IOC_TYPE, 0x33, __u32)
#define ST7920_IOC_READ_RAM	_IOWR(ST7920_IOC_TYPE, 0x34, struct st7920_ram_line)
#define ST7920_IOC_SELFTEST	_IOR(ST7920_IOC_TYPE, 0x35, struct st7920_selftest)

#endif /* _UAPI_LINUX_ST7920_H */
