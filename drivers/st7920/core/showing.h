/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What shows: which of a panel's screens, and which of that screen's planes. */
#ifndef ST7920_CORE_SHOWING_H
#define ST7920_CORE_SHOWING_H

#include "screen.h"

#define ST7920_ALL_PLANES	(ST7920_PLANE_TEXT | ST7920_PLANE_FRAMEBUFFER | ST7920_PLANE_CANVAS)

const struct st7920_screen *st7920_shown_screen(const struct st7920_panel *panel);
void st7920_front_init(struct st7920_screen *front, const struct st7920_panel *panel);
bool st7920_screen_is_blanked(const struct st7920_screen *screen);

/* Clients of the text plane and the canvas */
void st7920_text_is_written(struct st7920_screen *screen);
u8 st7920_planes_to_borrow(u8 planes, bool needs_canvas);
void st7920_client_has_drawn(struct st7920_screen *screen);

/* Programs on the framebuffer */
void st7920_program_starts(struct st7920_panel *panel);
bool st7920_frame_is_in(struct st7920_panel *panel);

/* The planes in a &struct st7920_modes */
bool st7920_saved_planes_valid(const struct st7920_modes *modes);
void st7920_choose_planes(struct st7920_screen *screen, const struct st7920_modes *modes);
void st7920_save_planes(const struct st7920_screen *screen, struct st7920_modes *modes);
u32 st7920_join_mode_masks(u32 earlier, u32 later);

#endif
