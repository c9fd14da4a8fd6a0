// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The whole rule for what a panel shows.
 *
 * 1. A front screen shows while a program holds one. Otherwise the shared one does.
 * 2. A screen shows the XOR of the planes that are on, unless it is blanked.
 * 3. Text or drawing that would be hidden borrows the panel from the framebuffer.
 *    A program that starts drawing there gets it back. One that was drawing already
 *    does not, or a line of text would last only until its next frame.
 * 4. Planes that were chosen outright are not borrowed, and so are not given back.
 *
 * 3 and 4 go on beneath a front screen, which is why nobody there need know of it.
 */

#include "showing.h"

/* 1. Which screen */

const struct st7920_screen *st7920_shown_screen(const struct st7920_panel *panel)
{
	return panel->front ? panel->front : &panel->shared;
}

/* Empty, switched on and lit, whatever the shared screen is */
void st7920_front_init(struct st7920_screen *front, const struct st7920_panel *panel)
{
	st7920_screen_init(front, &panel->shared.info);
	front->modes.planes = ST7920_PLANE_TEXT | ST7920_PLANE_CANVAS;
	/* Nothing draws on its framebuffer, and nothing blanks it. */
	front->framebuffer_on = true;
}

/* 2. Blanking */

static bool has_text(const struct st7920_screen *screen)
{
	unsigned int i;

	for (i = 0; i < ST7920_MAP_CELLS; i++)
		if (screen->codes[i] != ' ')
			return true;
	return screen->modes.cursor;
}

/* By the power mode, or because the DRM output is off and no other plane has anything to show */
bool st7920_screen_is_blanked(const struct st7920_screen *screen)
{
	u8 planes = screen->modes.planes;

	if (screen->modes.power != ST7920_POWER_ON)
		return true;
	if (screen->framebuffer_on || !(planes & ST7920_PLANE_FRAMEBUFFER))
		return false;

	/* The console has blanked, but what a program has put up stays. */
	if (planes & ST7920_PLANE_TEXT && has_text(screen))
		return false;
	if (planes & ST7920_PLANE_CANVAS && !st7920_is_zero(screen->canvas, sizeof(screen->canvas)))
		return false;
	return st7920_is_zero(screen->icons, sizeof(screen->icons));
}

/* 3. Borrowing */

static void set_planes(struct st7920_screen *screen, u8 planes, bool borrowed)
{
	/* A framebuffer that was hidden on purpose stays so, whatever is shown in its place. */
	if (!borrowed || planes & ST7920_PLANE_FRAMEBUFFER)
		screen->gives_way = 0;
	else if (screen->modes.planes & ST7920_PLANE_FRAMEBUFFER)
		screen->gives_way = screen->modes.planes;
	screen->modes.planes = planes;
}

/* By write(). Text that landed on top of the console could not be read. */
void st7920_text_is_written(struct st7920_screen *screen)
{
	u8 planes = screen->modes.planes;

	if (!(planes & ST7920_PLANE_TEXT))
		set_planes(screen, ST7920_PLANE_TEXT | (planes & ST7920_PLANE_CANVAS), true);
}

/* What the library asks for in place of @planes when it draws, on text plane and canvas as one */
u8 st7920_planes_to_borrow(u8 planes, bool needs_canvas)
{
	if (!(planes & ST7920_PLANE_TEXT))
		return ST7920_PLANE_TEXT | ST7920_PLANE_CANVAS;
	return needs_canvas ? planes | ST7920_PLANE_CANVAS : planes;
}

/* That is newer than a frame that has yet to arrive, as behind a blanked console. */
void st7920_client_has_drawn(struct st7920_screen *screen)
{
	screen->awaits_frame = false;
}

/* Waiting for its first frame keeps the console from showing before the program does. */
void st7920_program_starts(struct st7920_panel *panel)
{
	panel->shared.awaits_frame = !!panel->shared.gives_way;
}

/* Returns whether that changed the planes. */
bool st7920_frame_is_in(struct st7920_panel *panel)
{
	struct st7920_screen *screen = &panel->shared;
	bool gives_way = screen->awaits_frame && screen->gives_way;

	if (gives_way)
		set_planes(screen, screen->gives_way, false);
	screen->awaits_frame = false;
	return gives_way;
}

/* 4. Choosing */

void st7920_choose_planes(struct st7920_screen *screen, const struct st7920_modes *modes)
{
	set_planes(screen, modes->planes, modes->mask & ST7920_MODE_GIVE_WAY);

	/* Putting back what was saved is no choice. */
	if (modes->mask & ST7920_MODE_SAVED && modes->saved_return &&
	    modes->planes == modes->saved_planes)
		screen->gives_way = modes->saved_return;
}

void st7920_save_planes(const struct st7920_screen *screen, struct st7920_modes *modes)
{
	modes->mask |= screen->gives_way ? ST7920_MODE_SAVED : 0;
	modes->saved_planes = screen->gives_way ? screen->modes.planes : 0;
	modes->saved_return = screen->gives_way;
}

/* Either zero, or what st7920_save_planes() could have written */
bool st7920_saved_planes_valid(const struct st7920_modes *modes)
{
	if (!modes->saved_return)
		return !modes->saved_planes;

	return !((modes->saved_planes | modes->saved_return) & ~ST7920_ALL_PLANES) &&
	       modes->saved_return & ~modes->saved_planes & ST7920_PLANE_FRAMEBUFFER;
}

static bool is_choice(u32 mask)
{
	return (mask & (ST7920_MODE_PLANES | ST7920_MODE_GIVE_WAY)) == ST7920_MODE_PLANES;
}

/* For two SET_MODES that are sent as one. A choice holds, whatever is borrowed before or after. */
u32 st7920_join_mode_masks(u32 earlier, u32 later)
{
	u32 both = earlier | later;

	return is_choice(earlier) || is_choice(later) ? both & ~ST7920_MODE_GIVE_WAY : both;
}
