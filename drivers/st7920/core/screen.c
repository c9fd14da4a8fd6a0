// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "showing.h"

/* Active areas of the modules that these sizes usually are */
static const struct {
	u16 width;
	u16 height;
	u16 width_mm;
	u16 height_mm;
} known_modules[] = {
	{ 128, 64, 55, 27 },	/* Crystalfontz CFAG12864S */
	{ 192, 32, 81, 16 },	/* Newhaven NHD-19232WG */
};

static void complete_info(struct st7920_info *info, const struct st7920_geometry *geo)
{
	unsigned int i;

	info->abi_version = ST7920_ABI_VERSION;
	info->map_width = st7920_map_width(geo);
	info->map_height = st7920_map_height(geo);

	for (i = 0; i < sizeof(known_modules) / sizeof(*known_modules); i++) {
		if (known_modules[i].width != geo->width || known_modules[i].height != geo->height)
			continue;
		if (!info->width_mm)
			info->width_mm = known_modules[i].width_mm;
		if (!info->height_mm)
			info->height_mm = known_modules[i].height_mm;
	}
}

void st7920_screen_init(struct st7920_screen *screen, const struct st7920_info *info)
{
	memset(screen, 0, sizeof(*screen));
	memset(screen->codes, ' ', sizeof(screen->codes));

	screen->geo = (struct st7920_geometry){ info->width, info->height, info->rotation };
	screen->info = *info;
	complete_info(&screen->info, &screen->geo);

	screen->modes.planes = ST7920_PLANE_FRAMEBUFFER;
	screen->modes.backlight = 1;
}

void st7920_panel_init(struct st7920_panel *panel, const struct st7920_info *info)
{
	memset(panel, 0, sizeof(*panel));
	st7920_screen_init(&panel->shared, info);
	panel->repair_ms = ST7920_REPAIR_DEFAULT_MS;

	/* Nothing vouches for a parallel bus that is paced faster than the datasheet. */
	panel->timing.profile = info->bus == ST7920_BUS_SERIAL ? ST7920_TIMING_STANDARD :
								 ST7920_TIMING_DATASHEET;
	st7920_timing_resolve(&panel->timing);
}

bool st7920_is_wide_code(const struct st7920_screen *screen, u8 high, u8 low)
{
	unsigned int code = high << 8 | low;

	if (!high)
		return low % 2 == 0 && low / 2 < ST7920_GLYPH_SLOTS;

	switch (screen->info.rom) {
	case ST7920_ROM_GB:
		return code >= 0xa1a0 && code <= 0xf7ff && low >= 0xa0;
	case ST7920_ROM_BIG5:
		return code >= 0xa140 && code <= 0xd75f &&
		       ((low >= 0x40 && low <= 0x7e) || (low >= 0xa1 && low <= 0xfe));
	default:
		return high >= 0x80;
	}
}

/* If a wide character lies across the left edge of cell @index, blank it. */
static void cut_before(struct st7920_screen *screen, unsigned int index)
{
	if (index % 2 == 0 || !st7920_starts_wide(screen->codes[index - 1]))
		return;

	memset(&screen->codes[index - 1], ' ', 2);
	memset(&screen->tags[index - 1], 0, 2 * sizeof(*screen->tags));
}

void st7920_screen_put_text(struct st7920_screen *screen, unsigned int row, unsigned int column,
			    const u8 *codes, unsigned int count)
{
	unsigned int index = st7920_cell_index(&screen->geo, row, column);

	cut_before(screen, index);
	cut_before(screen, index + count);
	memcpy(&screen->codes[index], codes, count);
	memset(&screen->tags[index], 0, count * sizeof(*screen->tags));
}

static u16 *image_line(struct st7920_image *image, unsigned int line)
{
	return &image->ram[line * ST7920_LINE_WORDS];
}

static void compose_memory(const struct st7920_screen *screen, struct st7920_image *image)
{
	u16 *ddram = image_line(image, ST7920_DDRAM_LINE);
	u16 *gdram = image_line(image, ST7920_GDRAM_LINE);
	u8 planes = screen->modes.planes;
	unsigned int i;

	/* The chip cannot hide text and keep graphics, so hidden text is sent as spaces. */
	if (planes & ST7920_PLANE_TEXT)
		for (i = 0; i < ST7920_MAP_CELLS / 2; i++)
			ddram[i] = screen->codes[2 * i] << 8 | screen->codes[2 * i + 1];
	else
		memset(ddram, ' ', ST7920_MAP_CELLS);

	memcpy(image_line(image, ST7920_CGRAM_LINE), screen->glyphs, sizeof(screen->glyphs));
	memcpy(image_line(image, ST7920_ICON_LINE), screen->icons, sizeof(screen->icons));

	if (planes & ST7920_PLANE_FRAMEBUFFER && screen->framebuffer_on)
		memcpy(gdram, screen->framebuffer, sizeof(screen->framebuffer));
	if (planes & ST7920_PLANE_CANVAS)
		for (i = 0; i < ST7920_MAP_WORDS; i++)
			gdram[i] ^= screen->canvas[i];
}

static void compose_registers(const struct st7920_screen *screen, struct st7920_registers *regs)
{
	const struct st7920_modes *modes = &screen->modes;

	regs->entry = (modes->entry & ST7920_ENTRY_DECREMENT ? 0 : ST7920_ENTRY_MODE_INCREMENT) |
		      (modes->entry & ST7920_ENTRY_SHIFT ? ST7920_ENTRY_MODE_SHIFT : 0);
	regs->address = ST7920_UNKNOWN;
	regs->shift = modes->shift;
	regs->scroll = modes->scroll;
	regs->reverse = modes->reverse;
	regs->standby = modes->power == ST7920_POWER_STANDBY;
	regs->sleep = modes->power == ST7920_POWER_SLEEP;

	if (st7920_screen_is_blanked(screen))
		return;

	regs->display = ST7920_DISPLAY_ON;
	regs->graphics = !!(modes->planes & (ST7920_PLANE_FRAMEBUFFER | ST7920_PLANE_CANVAS));

	if (modes->planes & ST7920_PLANE_TEXT && modes->cursor) {
		if (modes->cursor & ST7920_CURSOR_UNDERLINE)
			regs->display |= ST7920_DISPLAY_CURSOR;
		if (modes->cursor & ST7920_CURSOR_BLINK)
			regs->display |= ST7920_DISPLAY_BLINK;
		regs->address = st7920_cell_index(&screen->geo, modes->row, modes->column) / 2;
	}
}

void st7920_screen_compose(const struct st7920_screen *screen, struct st7920_image *image)
{
	memset(image, 0, sizeof(*image));
	compose_memory(screen, image);
	compose_registers(screen, &image->regs);
}
