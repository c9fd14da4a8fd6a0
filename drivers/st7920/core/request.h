/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The ioctls that only read or change the wanted state. */
#ifndef ST7920_CORE_REQUEST_H
#define ST7920_CORE_REQUEST_H

#include "showing.h"

/*
 * Carry out GET_INFO, or the GET or SET of TEXT, GLYPH, ICONS, PIXELS, MODES,
 * TIMING or SCENE, for a client that draws on @screen, and on @arg in the caller's
 * own memory. Returns 0, or else changes nothing and returns -EINVAL, -EILSEQ for
 * text that the ROM cannot show, -EOPNOTSUPP for a feature that the panel lacks,
 * or -ENOTTY for any other @cmd.
 */
int st7920_request(struct st7920_panel *panel, struct st7920_screen *screen, unsigned int cmd,
		   void *arg);

/* The planes that a request is about to draw on */
u8 st7920_request_planes(const struct st7920_screen *screen, unsigned int cmd, const void *arg);

/* The next run of cells that count, from *@cell on, which is advanced. False if there is none. */
bool st7920_scene_next_run(const struct st7920_geometry *geo, const struct st7920_scene *scene,
			   unsigned int *cell, struct st7920_text *run);

#endif
