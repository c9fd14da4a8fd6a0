// SPDX-License-Identifier: GPL-2.0-only
/*
 * Who draws on the shared screen: when a program starts on the framebuffer, which
 * core/showing.c needs to know, and who draws on a plane that is hidden.
 *
 * A program is a process: fbdev does not say which file a call came through, and
 * some programs open the node again for each frame.
 */

#include <linux/jiffies.h>
#include <linux/pid.h>
#include <linux/sched/signal.h>

#include <drm/drm_managed.h>

#include "st7920.h"

/* See &st7920_status.unseen */
#define ST7920_UNSEEN_JIFFIES	(60 * HZ)

static bool st7920_has_ended(struct pid *pid)
{
	bool ended;

	rcu_read_lock();
	ended = !pid_task(pid, PIDTYPE_TGID);
	rcu_read_unlock();
	return ended;
}

/* Put @pid first among the known programs, and return whether it is new there. */
static bool st7920_meet_program(struct st7920_programs *programs, struct pid *pid)
{
	unsigned int i, slot = ARRAY_SIZE(programs->known) - 1;
	struct pid **known = programs->known;
	bool is_new;

	for (i = 0; i < ARRAY_SIZE(programs->known); i++) {
		if (known[i] == pid || st7920_has_ended(known[i]))
			slot = i;
		if (known[i] == pid)
			break;
	}

	is_new = known[slot] != pid;
	put_pid(known[slot]);
	memmove(&known[1], &known[0], slot * sizeof(*known));
	known[0] = get_pid(pid);
	return is_new;
}

/* The hidden planes that have been drawn on lately */
u8 st7920_unseen_planes(struct st7920 *lcd)
{
	lockdep_assert_held(&lcd->lock);

	return time_is_after_jiffies64(lcd->programs.unseen_until) ? lcd->programs.unseen : 0;
}

static void st7920_note_if_hidden(struct st7920 *lcd, u8 planes)
{
	u8 hidden = planes & ~lcd->panel.shared.modes.planes;

	if (!hidden)
		return;

	lcd->programs.unseen = st7920_unseen_planes(lcd) | hidden;
	lcd->programs.unseen_until = get_jiffies_64() + ST7920_UNSEEN_JIFFIES;
}

/* A client of /dev/st7920-N has drawn. Of the planes that it drew on, @hidden were off. */
void st7920_node_draws(struct st7920 *lcd, struct st7920_screen *screen, u8 hidden)
{
	lockdep_assert_held(&lcd->lock);

	st7920_client_has_drawn(screen);
	if (screen == &lcd->panel.shared)
		st7920_note_if_hidden(lcd, hidden);
}

/**
 * st7920_program_draws - the calling process is about to draw on the framebuffer
 * @lcd: the panel
 * @sets_mode: it starts afresh, even if it has drawn before
 */
void st7920_program_draws(struct st7920 *lcd, bool sets_mode)
{
	mutex_lock(&lcd->lock);
	if (st7920_meet_program(&lcd->programs, task_tgid(current)) || sets_mode)
		st7920_program_starts(&lcd->panel);
	st7920_note_if_hidden(lcd, ST7920_PLANE_FRAMEBUFFER);
	mutex_unlock(&lcd->lock);
}

void st7920_frame_arrived(struct st7920 *lcd)
{
	mutex_lock(&lcd->lock);
	if (st7920_frame_is_in(&lcd->panel))
		st7920_changed(lcd, 0);
	mutex_unlock(&lcd->lock);
}

static void st7920_programs_release(struct drm_device *drm, void *unused)
{
	struct st7920_programs *programs = &to_st7920(drm)->programs;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(programs->known); i++)
		put_pid(programs->known[i]);
}

int st7920_programs_init(struct st7920 *lcd)
{
	return drmm_add_action_or_reset(&lcd->drm, st7920_programs_release, NULL);
}
