// SPDX-License-Identifier: GPL-2.0-only
/*
 * The line for the front screen. Each open file in it has a screen of its own,
 * and the first one's shows. So the next is up at once when that one ends.
 */

#include <linux/pid.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "core/request.h"
#include "st7920.h"

/**
 * struct st7920_turn - one place in the line, under the panel's lock
 * @link: in &st7920.turns
 * @client: whose it is
 * @holder: the process that asked for it
 * @flags: ST7920_FRONT_*
 * @screen: what it shows
 */
struct st7920_turn {
	struct list_head link;
	const struct st7920_client *client;
	struct pid *holder;
	u32 flags;
	struct st7920_screen screen;
};

static bool st7920_descends_from(const struct pid *ancestor)
{
	struct task_struct *task = current;
	bool found = false;

	rcu_read_lock();
	while (!found && task->pid && pid_alive(task)) {
		task = rcu_dereference(task->real_parent);
		found = task_tgid(task) == ancestor;
	}
	rcu_read_unlock();
	return found;
}

static struct st7920_turn *st7920_own_turn(const struct st7920_client *client)
{
	struct st7920_turn *turn;

	lockdep_assert_held(&client->lcd->lock);

	list_for_each_entry(turn, &client->lcd->turns, link)
		if (turn->client == client)
			return turn;
	return NULL;
}

/* The client's own, or else one that the calling process has a share in */
static struct st7920_turn *st7920_turn_of(const struct st7920_client *client)
{
	struct st7920_turn *turn = st7920_own_turn(client);

	if (turn)
		return turn;

	list_for_each_entry(turn, &client->lcd->turns, link)
		if (turn->flags & ST7920_FRONT_CHILDREN && st7920_descends_from(turn->holder))
			return turn;
	return NULL;
}

static struct st7920_turn *st7920_first_turn(struct st7920 *lcd)
{
	lockdep_assert_held(&lcd->lock);

	return list_first_entry_or_null(&lcd->turns, struct st7920_turn, link);
}

static void st7920_line_changed(struct st7920 *lcd)
{
	struct st7920_turn *first = st7920_first_turn(lcd);

	lcd->panel.front = first ? &first->screen : NULL;
	wake_up_interruptible_all(&lcd->line_moved);
}

/* The screen that this client's calls read and change, for as long as the lock is held */
struct st7920_screen *st7920_screen_of(const struct st7920_client *client)
{
	struct st7920_turn *turn = st7920_turn_of(client);

	return turn ? &turn->screen : &client->lcd->panel.shared;
}

int st7920_set_front(struct st7920_client *client, struct st7920_front *front)
{
	struct st7920_turn *turn = st7920_turn_of(client);
	struct st7920 *lcd = client->lcd;
	int ret;

	if (front->flags & ~ST7920_FRONT_CHILDREN || !st7920_reserved_ok(front))
		return -EINVAL;
	if (turn)
		return st7920_request(&lcd->panel, &turn->screen, ST7920_IOC_SET_SCENE,
				      &front->scene);

	turn = kmalloc(sizeof(*turn), GFP_KERNEL_ACCOUNT);
	if (!turn)
		return -ENOMEM;

	st7920_front_init(&turn->screen, &lcd->panel);
	ret = st7920_request(&lcd->panel, &turn->screen, ST7920_IOC_SET_SCENE, &front->scene);
	if (ret) {
		kfree(turn);
		return ret;
	}

	turn->client = client;
	turn->holder = get_pid(task_tgid(current));
	turn->flags = front->flags;
	list_add_tail(&turn->link, &lcd->turns);
	st7920_line_changed(lcd);
	return 0;
}

int st7920_get_front(struct st7920 *lcd, struct st7920_front *front)
{
	struct st7920_turn *first = st7920_first_turn(lcd);

	if (!first)
		return -ENOENT;

	front->flags = first->flags;
	return st7920_request(&lcd->panel, &first->screen, ST7920_IOC_GET_SCENE, &front->scene);
}

/* This needs nothing that an unbind takes away. */
void st7920_drop_front(struct st7920_client *client)
{
	struct st7920 *lcd = client->lcd;
	struct st7920_turn *turn;

	mutex_lock(&lcd->lock);
	turn = st7920_own_turn(client);
	if (turn) {
		list_del(&turn->link);
		st7920_line_changed(lcd);
		st7920_changed(lcd, 0);
		put_pid(turn->holder);
	}
	mutex_unlock(&lcd->lock);
	kfree(turn);
}

void st7920_front_status(const struct st7920_client *client, struct st7920_status *status)
{
	struct st7920_turn *first = st7920_first_turn(client->lcd);

	if (!first)
		return;

	status->flags |= ST7920_STATUS_FRONT;
	if (first == st7920_turn_of(client))
		status->flags |= ST7920_STATUS_IN_FRONT;
	status->front_pid = pid_vnr(first->holder);
}
