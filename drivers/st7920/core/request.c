// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "request.h"

#define ALL_MODES	(2 * ST7920_MODE_ENCODING - 1)

/* The half-width ROM starts here. */
#define FIRST_NARROW_CODE	0x02

static bool text_fits(const struct st7920_screen *screen, const struct st7920_text *text)
{
	unsigned int end = text->column + text->count;

	return st7920_reserved_ok(text) && text->count &&
	       text->row < st7920_map_rows(&screen->geo) && end <= st7920_map_columns(&screen->geo);
}

static bool codes_valid(const struct st7920_screen *screen, const struct st7920_text *text)
{
	unsigned int i;

	for (i = 0; i < text->count; i++) {
		u8 code = text->codes[i];

		if (!st7920_starts_wide(code)) {
			if (code < FIRST_NARROW_CODE)
				return false;
		} else if ((text->column + i) % 2 || ++i == text->count ||
			   !st7920_is_wide_code(screen, code, text->codes[i])) {
			return false;
		}
	}
	return true;
}

static int get_text(const struct st7920_screen *screen, struct st7920_text *text)
{
	unsigned int index;

	if (!text_fits(screen, text))
		return -EINVAL;

	index = st7920_cell_index(&screen->geo, text->row, text->column);
	memset(text->codes, 0, sizeof(text->codes));
	memset(text->tags, 0, sizeof(text->tags));
	memcpy(text->codes, &screen->codes[index], text->count);
	memcpy(text->tags, &screen->tags[index], text->count * sizeof(*text->tags));
	return 0;
}

static int set_text(struct st7920_screen *screen, const struct st7920_text *text)
{
	if (!text_fits(screen, text))
		return -EINVAL;
	if (!codes_valid(screen, text))
		return -EILSEQ;

	st7920_screen_put_text(screen, text->row, text->column, text->codes, text->count);
	memcpy(&screen->tags[st7920_cell_index(&screen->geo, text->row, text->column)], text->tags,
	       text->count * sizeof(*text->tags));
	return 0;
}

static int copy_glyph(struct st7920_screen *screen, struct st7920_glyph *glyph, bool set)
{
	u16 *rows;

	if (glyph->slot >= ST7920_GLYPH_SLOTS || glyph->reserved)
		return -EINVAL;

	rows = &screen->glyphs[glyph->slot * ST7920_GLYPH_ROWS];
	if (set)
		memcpy(rows, glyph->rows, sizeof(glyph->rows));
	else
		memcpy(glyph->rows, rows, sizeof(glyph->rows));
	return 0;
}

static int copy_icons(struct st7920_screen *screen, struct st7920_icons *icons, bool set)
{
	if (!(screen->info.features & ST7920_FEATURE_ICONS))
		return -EOPNOTSUPP;

	if (!set) {
		memcpy(icons->words, screen->icons, sizeof(icons->words));
		icons->reserved = 0;
		return 0;
	}

	if (icons->reserved)
		return -EINVAL;
	memcpy(screen->icons, icons->words, sizeof(icons->words));
	return 0;
}

static int copy_pixels(struct st7920_screen *screen, struct st7920_pixels *pixels, bool set)
{
	const struct st7920_geometry *geo = &screen->geo;
	unsigned int pitch = DIV_ROUND_UP(pixels->width, 8);
	unsigned int x, y;
	u16 *plane;

	if (pixels->plane == ST7920_PLANE_CANVAS)
		plane = screen->canvas;
	else if (pixels->plane == ST7920_PLANE_FRAMEBUFFER && !set)
		plane = screen->framebuffer;
	else
		return -EINVAL;

	if (pixels->reserved || !pixels->width || !pixels->height ||
	    pixels->x + pixels->width > screen->info.map_width ||
	    pixels->y + pixels->height > screen->info.map_height)
		return -EINVAL;

	if (!set)
		memset(pixels->bits, 0, sizeof(pixels->bits));

	for (y = 0; y < pixels->height; y++) {
		for (x = 0; x < pixels->width; x++) {
			u8 *byte = &pixels->bits[y * pitch + x / 8];
			u8 bit = 0x80 >> x % 8;

			if (set)
				st7920_put_pixel(geo, plane, pixels->x + x, pixels->y + y,
						 *byte & bit);
			else if (st7920_get_pixel(geo, plane, pixels->x + x, pixels->y + y))
				*byte |= bit;
		}
	}
	return 0;
}

static int check_modes(const struct st7920_screen *screen, const struct st7920_modes *modes)
{
	if (modes->planes & ~ST7920_ALL_PLANES || modes->power > ST7920_POWER_SLEEP ||
	    modes->backlight > 1 ||
	    modes->cursor & ~(ST7920_CURSOR_UNDERLINE | ST7920_CURSOR_BLINK) ||
	    modes->row >= st7920_map_rows(&screen->geo) ||
	    modes->column >= st7920_map_columns(&screen->geo) ||
	    modes->entry & ~(ST7920_ENTRY_DECREMENT | ST7920_ENTRY_SHIFT) ||
	    modes->shift >= ST7920_SHIFT_STEPS || modes->scroll >= ST7920_SCROLL_STEPS ||
	    modes->reverse >= BIT(ST7920_REVERSE_LINES) || modes->convert > ST7920_CONVERT_DITHER ||
	    modes->invert > 1 || modes->encoding > ST7920_ENCODING_ROM)
		return -EINVAL;

	if (modes->repair_ms &&
	    (modes->repair_ms < ST7920_REPAIR_MIN_MS || modes->repair_ms > ST7920_REPAIR_MAX_MS))
		return -EINVAL;

	if (modes->power == ST7920_POWER_SLEEP && !(screen->info.features & ST7920_FEATURE_SLEEP))
		return -EOPNOTSUPP;
	return 0;
}

/* The screen's modes together with the panel's */
static struct st7920_modes all_modes(const struct st7920_panel *panel,
				     const struct st7920_screen *screen)
{
	struct st7920_modes modes = screen->modes;

	modes.repair_ms = panel->repair_ms;
	modes.encoding = panel->encoding;
	modes.convert = panel->shared.modes.convert;
	modes.invert = panel->shared.modes.invert;
	return modes;
}

static void store_modes(struct st7920_panel *panel, struct st7920_screen *screen,
			const struct st7920_modes *modes)
{
	screen->modes = *modes;
	screen->modes.repair_ms = 0;
	screen->modes.encoding = 0;

	panel->repair_ms = modes->repair_ms;
	panel->encoding = modes->encoding;
	panel->shared.modes.convert = modes->convert;
	panel->shared.modes.invert = modes->invert;
}

static int set_modes(struct st7920_panel *panel, struct st7920_screen *screen,
		     const struct st7920_modes *arg)
{
	struct st7920_modes modes = all_modes(panel, screen);
	int ret;

	if (arg->mask & ~(ALL_MODES | ST7920_MODE_GIVE_WAY | ST7920_MODE_SAVED) ||
	    !st7920_saved_planes_valid(arg) || !st7920_reserved_ok(arg))
		return -EINVAL;

	if (arg->mask & ST7920_MODE_PLANES)
		modes.planes = arg->planes;
	if (arg->mask & ST7920_MODE_POWER)
		modes.power = arg->power;
	if (arg->mask & ST7920_MODE_BACKLIGHT)
		modes.backlight = arg->backlight;
	if (arg->mask & ST7920_MODE_CURSOR)
		modes.cursor = arg->cursor;
	if (arg->mask & ST7920_MODE_POSITION) {
		modes.row = arg->row;
		modes.column = arg->column;
	}
	if (arg->mask & ST7920_MODE_ENTRY)
		modes.entry = arg->entry;
	if (arg->mask & ST7920_MODE_SHIFT)
		modes.shift = arg->shift;
	if (arg->mask & ST7920_MODE_SCROLL)
		modes.scroll = arg->scroll;
	if (arg->mask & ST7920_MODE_REVERSE)
		modes.reverse = arg->reverse;
	if (arg->mask & ST7920_MODE_REPAIR)
		modes.repair_ms = arg->repair_ms;
	if (arg->mask & ST7920_MODE_CONVERT)
		modes.convert = arg->convert;
	if (arg->mask & ST7920_MODE_INVERT)
		modes.invert = arg->invert;
	if (arg->mask & ST7920_MODE_ENCODING)
		modes.encoding = arg->encoding;

	ret = check_modes(screen, &modes);
	if (ret)
		return ret;

	if (arg->mask & ST7920_MODE_PLANES)
		st7920_choose_planes(screen, arg);
	store_modes(panel, screen, &modes);
	return 0;
}

static void get_modes(const struct st7920_panel *panel, const struct st7920_screen *screen,
		      struct st7920_modes *modes)
{
	*modes = all_modes(panel, screen);
	modes->mask = ALL_MODES;
	st7920_save_planes(screen, modes);
}

static int set_timing(struct st7920_panel *panel, const struct st7920_timing *arg)
{
	struct st7920_timing timing = *arg;
	int ret = st7920_timing_resolve(&timing);

	if (!ret)
		panel->timing = timing;
	return ret;
}

static bool cell_counts(const struct st7920_scene *scene, unsigned int cell)
{
	return scene->cell_mask[cell / 8] & (0x80 >> cell % 8);
}

bool st7920_scene_next_run(const struct st7920_geometry *geo, const struct st7920_scene *scene,
			   unsigned int *cell, struct st7920_text *run)
{
	unsigned int columns = st7920_map_columns(geo);

	while (*cell < ST7920_SCENE_CELLS && !cell_counts(scene, *cell))
		++*cell;
	if (*cell == ST7920_SCENE_CELLS)
		return false;

	memset(run, 0, sizeof(*run));
	run->row = *cell / columns;
	run->column = *cell % columns;
	do {
		run->codes[run->count] = scene->codes[*cell];
		run->tags[run->count++] = scene->tags[*cell];
	} while (++*cell % columns && cell_counts(scene, *cell));
	return true;
}

static void get_scene(const struct st7920_panel *panel, const struct st7920_screen *screen,
		      struct st7920_scene *scene)
{
	const struct st7920_geometry *geo = &screen->geo;
	unsigned int columns = st7920_map_columns(geo);
	unsigned int row, x, y, at = 0;

	memset(scene, 0, sizeof(*scene));
	scene->parts = ST7920_SCENE_GLYPHS | ST7920_SCENE_TIMING;
	if (screen->info.features & ST7920_FEATURE_ICONS)
		scene->parts |= ST7920_SCENE_ICONS;
	get_modes(panel, screen, &scene->modes);
	scene->timing = panel->timing;
	memcpy(scene->icons.words, screen->icons, sizeof(screen->icons));
	memcpy(scene->glyphs, screen->glyphs, sizeof(screen->glyphs));

	memset(scene->cell_mask, 0xff, sizeof(scene->cell_mask));
	for (row = 0; row < st7920_map_rows(geo); row++) {
		unsigned int index = st7920_cell_index(geo, row, 0);

		memcpy(&scene->codes[row * columns], &screen->codes[index], columns);
		memcpy(&scene->tags[row * columns], &screen->tags[index], columns * sizeof(u32));
	}

	memset(scene->dot_mask, 0xff, sizeof(scene->dot_mask));
	for (y = 0; y < screen->info.map_height; y++) {
		for (x = 0; x < screen->info.map_width; x += 16) {
			u16 word = screen->canvas[st7920_pixel_word(geo, x, y)];

			scene->dots[at++] = word >> 8;
			scene->dots[at++] = word;
		}
	}
}

/* All but the modes */
static int check_scene(const struct st7920_screen *screen, const struct st7920_scene *scene)
{
	struct st7920_timing timing = scene->timing;
	struct st7920_text run;
	unsigned int cell = 0;

	if (scene->parts & ~(ST7920_SCENE_GLYPHS | ST7920_SCENE_ICONS | ST7920_SCENE_TIMING) ||
	    !st7920_reserved_ok(scene) || !st7920_reserved_ok(&scene->timing) ||
	    scene->icons.reserved)
		return -EINVAL;
	if (scene->parts & ST7920_SCENE_ICONS && !(screen->info.features & ST7920_FEATURE_ICONS))
		return -EOPNOTSUPP;

	while (st7920_scene_next_run(&screen->geo, scene, &cell, &run))
		if (!codes_valid(screen, &run))
			return -EILSEQ;

	return scene->parts & ST7920_SCENE_TIMING ? st7920_timing_resolve(&timing) : 0;
}

static void set_scene_dots(struct st7920_screen *screen, const struct st7920_scene *scene)
{
	unsigned int x, y, at = 0;

	for (y = 0; y < screen->info.map_height; y++) {
		for (x = 0; x < screen->info.map_width; x += 16, at += 2) {
			u16 *word = &screen->canvas[st7920_pixel_word(&screen->geo, x, y)];
			u16 mask = scene->dot_mask[at] << 8 | scene->dot_mask[at + 1];
			u16 dots = scene->dots[at] << 8 | scene->dots[at + 1];

			*word = (*word & ~mask) | (dots & mask);
		}
	}
}

static int set_scene(struct st7920_panel *panel, struct st7920_screen *screen,
		     const struct st7920_scene *scene)
{
	unsigned int slot, cell = 0;
	struct st7920_text run;
	int ret;

	/* The modes come first, as the last thing that can be refused. */
	ret = check_scene(screen, scene) ?: set_modes(panel, screen, &scene->modes);
	if (ret)
		return ret;

	if (scene->parts & ST7920_SCENE_TIMING)
		set_timing(panel, &scene->timing);
	if (scene->parts & ST7920_SCENE_ICONS)
		memcpy(screen->icons, scene->icons.words, sizeof(screen->icons));
	for (slot = 0; slot < ST7920_GLYPH_SLOTS; slot++)
		if (scene->parts & BIT(slot))
			memcpy(&screen->glyphs[slot * ST7920_GLYPH_ROWS], scene->glyphs[slot],
			       sizeof(scene->glyphs[slot]));
	while (st7920_scene_next_run(&screen->geo, scene, &cell, &run))
		set_text(screen, &run);
	set_scene_dots(screen, scene);
	return 0;
}

static bool has_other_text(const struct st7920_screen *screen, const struct st7920_scene *scene)
{
	unsigned int row, columns = st7920_map_columns(&screen->geo);

	for (row = 0; row < st7920_map_rows(&screen->geo); row++)
		if (memcmp(&screen->codes[st7920_cell_index(&screen->geo, row, 0)],
			   &scene->codes[row * columns], columns))
			return true;
	return false;
}

static bool has_other_dots(const struct st7920_screen *screen, const struct st7920_scene *scene)
{
	unsigned int x, y, at = 0;

	for (y = 0; y < screen->info.map_height; y++)
		for (x = 0; x < screen->info.map_width; x += 16, at += 2)
			if (screen->canvas[st7920_pixel_word(&screen->geo, x, y)] !=
			    (scene->dots[at] << 8 | scene->dots[at + 1]))
				return true;
	return false;
}

static bool all_count(const u8 *mask, size_t size)
{
	while (size && mask[size - 1] == 0xff)
		size--;
	return !size;
}

static u8 scene_planes(const struct st7920_screen *screen, const struct st7920_scene *scene)
{
	bool text = !st7920_is_zero(scene->cell_mask, sizeof(scene->cell_mask));
	bool dots = !st7920_is_zero(scene->dot_mask, sizeof(scene->dot_mask));

	/* The masks of a scene that came from GET_SCENE do not say what its client drew. */
	if (all_count(scene->cell_mask, sizeof(scene->cell_mask)) &&
	    all_count(scene->dot_mask, sizeof(scene->dot_mask))) {
		text = has_other_text(screen, scene);
		dots = has_other_dots(screen, scene);
	}
	return (text ? ST7920_PLANE_TEXT : 0) | (dots ? ST7920_PLANE_CANVAS : 0);
}

u8 st7920_request_planes(const struct st7920_screen *screen, unsigned int cmd, const void *arg)
{
	switch (cmd) {
	case ST7920_IOC_SET_TEXT:
		return ST7920_PLANE_TEXT;
	case ST7920_IOC_SET_PIXELS:
		return ST7920_PLANE_CANVAS;
	case ST7920_IOC_SET_SCENE:
		return scene_planes(screen, arg);
	default:
		return 0;
	}
}

int st7920_request(struct st7920_panel *panel, struct st7920_screen *screen, unsigned int cmd,
		   void *arg)
{
	switch (cmd) {
	case ST7920_IOC_GET_INFO:
		memcpy(arg, &screen->info, sizeof(screen->info));
		return 0;
	case ST7920_IOC_GET_TEXT:
		return get_text(screen, arg);
	case ST7920_IOC_SET_TEXT:
		return set_text(screen, arg);
	case ST7920_IOC_GET_GLYPH:
	case ST7920_IOC_SET_GLYPH:
		return copy_glyph(screen, arg, cmd == ST7920_IOC_SET_GLYPH);
	case ST7920_IOC_GET_ICONS:
	case ST7920_IOC_SET_ICONS:
		return copy_icons(screen, arg, cmd == ST7920_IOC_SET_ICONS);
	case ST7920_IOC_GET_PIXELS:
	case ST7920_IOC_SET_PIXELS:
		return copy_pixels(screen, arg, cmd == ST7920_IOC_SET_PIXELS);
	case ST7920_IOC_GET_MODES:
		get_modes(panel, screen, arg);
		return 0;
	case ST7920_IOC_SET_MODES:
		return set_modes(panel, screen, arg);
	case ST7920_IOC_GET_TIMING:
		memcpy(arg, &panel->timing, sizeof(panel->timing));
		return 0;
	case ST7920_IOC_SET_TIMING:
		return set_timing(panel, arg);
	case ST7920_IOC_GET_SCENE:
		get_scene(panel, screen, arg);
		return 0;
	case ST7920_IOC_SET_SCENE:
		return set_scene(panel, screen, arg);
	default:
		return -ENOTTY;
	}
}
