// SPDX-License-Identifier: GPL-2.0-only
/*
 * The one owner of the bus.
 *
 * An update takes the screen as it is at that moment and sends all that differs.
 * Changes that arrive meanwhile fold into the next one, so nothing queues up,
 * the newest frame wins, and no part of the screen waits for more than two.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/sched.h>

#include <drm/drm_managed.h>

#include "st7920.h"

/* DRM gives a commit 10 s. */
#define ST7920_FRAME_TIMEOUT	(5 * HZ)

/**
 * struct st7920_pass - one update: what it took from the screen, and what it did
 * @changes: the screen's count of them
 * @requests: ST7920_DO_* bits
 * @repair_ms: the period, or 0 if no repair should run now
 * @light: for the backlight
 * @repairs: it included a slice of the repair
 * @bus_ns: how long the bus took
 */
struct st7920_pass {
	unsigned long changes;
	unsigned int requests;
	u32 repair_ms;
	struct st7920_light light;
	bool repairs;
	u64 bus_ns;
};

static const struct st7920_registers st7920_parked = {
	.entry = ST7920_ENTRY_MODE_INCREMENT,
	.address = ST7920_UNKNOWN,
	.standby = true,
};

static void st7920_take_screen(struct st7920 *lcd, struct st7920_pass *pass)
{
	struct st7920_worker *worker = &lcd->worker;
	const struct st7920_screen *screen;

	mutex_lock(&lcd->lock);

	screen = st7920_shown_screen(&lcd->panel);
	st7920_screen_compose(screen, &worker->wanted);
	worker->timing = lcd->panel.timing;

	pass->changes = lcd->changes;
	pass->requests = lcd->requests;
	lcd->requests = 0;

	pass->light.glass_on = !st7920_screen_is_blanked(screen);
	pass->light.enabled = screen->modes.backlight;
	pass->light.flash = pass->requests & ST7920_DO_FLASH;
	pass->light.framebuffer_on = lcd->panel.shared.framebuffer_on;
	pass->repair_ms = pass->light.glass_on ? lcd->panel.repair_ms : 0;

	mutex_unlock(&lcd->lock);
}

/* msleep() counts from the last tick, and so can end early if that tick was late. */
static void st7920_wait_for_power_up(void)
{
	usleep_range(ST7920_POWER_UP_MS * USEC_PER_MSEC, (ST7920_POWER_UP_MS + 1) * USEC_PER_MSEC);
}

static void st7920_power_up_chip(struct st7920 *lcd)
{
	/* The datasheet holds reset while the supply settles, and waits again after it. */
	if (lcd->reset) {
		gpiod_set_value_cansleep(lcd->reset, 1);
		st7920_wait_for_power_up();
		gpiod_set_value_cansleep(lcd->reset, 0);
	}
	st7920_wait_for_power_up();
}

static int st7920_send_plan(struct st7920 *lcd, struct st7920_pass *pass)
{
	struct st7920_worker *worker = &lcd->worker;
	u64 start;
	int ret;

	if (worker->plan.was_cold)
		st7920_power_up_chip(lcd);

	start = ktime_get_ns();
	ret = lcd->bus->send(lcd->bus, &worker->plan, &worker->timing);
	pass->bus_ns = ktime_get_ns() - start;
	return ret;
}

static int st7920_send(struct st7920 *lcd, struct st7920_pass *pass)
{
	struct st7920_worker *worker = &lcd->worker;
	u64 now = get_jiffies_64();
	int ret = 0;

	if (pass->requests & ST7920_DO_RESET)
		st7920_sent_init(&worker->sent, &lcd->panel.shared.info);
	if (pass->requests & ST7920_DO_REFRESH)
		st7920_forget_all(&worker->sent);

	/* An update carries one slice at most, which bounds what the repair costs a client. */
	if (st7920_repair_is_due(&worker->repair, msecs_to_jiffies(pass->repair_ms), now))
		pass->repairs = st7920_repair_start(&worker->repair, &worker->sent, now, 1);

	while (st7920_update_start(&worker->chip, &worker->wanted, &worker->timing)) {
		ret = st7920_send_plan(lcd, pass);
		if (!st7920_update_finish(&worker->chip, !ret, lcd->bus->faults))
			break;
	}

	if (pass->repairs) {
		u64 busy_ns = pass->changes == lcd->shown ? pass->bus_ns : 0;

		st7920_repair_finish(&worker->repair, get_jiffies_64(), nsecs_to_jiffies(busy_ns));
	}

	/* Retries may go on for ever, so they are only counted. */
	if (ret && !worker->retry_ms)
		dev_err_ratelimited(lcd->drm.dev, "cannot update the panel: %pe\n", ERR_PTR(ret));
	return ret;
}

static void st7920_account(struct st7920 *lcd, const struct st7920_pass *pass, int error)
{
	struct st7920_status *status = &lcd->status;
	unsigned int bytes = lcd->worker.plan.count;

	lockdep_assert_held(&lcd->lock);

	status->flags = lcd->worker.chip.faults;
	status->error = -error;
	status->transfers = lcd->bus->transfers;
	status->bus_ns += pass->bus_ns;
	status->repairs += pass->repairs;

	if (error) {
		status->errors++;
		lcd->last_failure = error;
		WRITE_ONCE(lcd->failures, lcd->failures + 1);
		return;
	}

	status->bytes += bytes;
	if (bytes && lcd->shown != pass->changes)
		status->frames++;
	WRITE_ONCE(lcd->shown, pass->changes);
}

static void st7920_schedule_next(struct st7920_worker *worker, long alarm, int error)
{
	if (error) {
		/* While this is pending, a client's change cannot queue it any sooner. */
		worker->retry_ms = st7920_retry_ms(worker->retry_ms);
		mod_delayed_work(worker->queue, &worker->update,
				 msecs_to_jiffies(worker->retry_ms));
		return;
	}

	worker->retry_ms = 0;
	if (worker->repair.interval)
		alarm = clamp_t(s64, worker->repair.due - get_jiffies_64(), 0, alarm);
	if (alarm != MAX_SCHEDULE_TIMEOUT)
		mod_delayed_work(worker->queue, &worker->alarm, alarm);
}

static int st7920_update(struct st7920 *lcd)
{
	struct st7920_pass pass = { };
	long alarm;
	int ret;

	st7920_take_screen(lcd, &pass);
	ret = st7920_send(lcd, &pass);
	alarm = st7920_backlight_update(&lcd->backlight, pass.light);

	mutex_lock(&lcd->lock);
	st7920_account(lcd, &pass, ret);
	if (lcd->running)
		st7920_schedule_next(&lcd->worker, alarm, ret);
	mutex_unlock(&lcd->lock);

	wake_up_all(&lcd->updated);
	return ret;
}

static void st7920_update_work(struct work_struct *work)
{
	st7920_update(container_of(to_delayed_work(work), struct st7920, worker.update));
}

static void st7920_queue_update(struct st7920 *lcd)
{
	lockdep_assert_held(&lcd->lock);

	if (lcd->running)
		queue_delayed_work(lcd->worker.queue, &lcd->worker.update, 0);
}

static void st7920_alarm_work(struct work_struct *work)
{
	struct st7920 *lcd = container_of(to_delayed_work(work), struct st7920, worker.alarm);

	mutex_lock(&lcd->lock);
	st7920_queue_update(lcd);
	mutex_unlock(&lcd->lock);
}

/**
 * st7920_changed - have the screen sent
 * @lcd: whose lock the caller has held since it changed the screen
 * @requests: ST7920_DO_* bits
 */
void st7920_changed(struct st7920 *lcd, unsigned int requests)
{
	lcd->changes++;
	lcd->requests |= requests;
	lcd->programs.unseen &= ~lcd->panel.shared.modes.planes;
	st7920_queue_update(lcd);
}

static bool st7920_has_shown(const struct st7920 *lcd, unsigned long changes)
{
	return (long)(READ_ONCE(lcd->shown) - changes) >= 0;
}

static bool st7920_has_tried(const struct st7920 *lcd, unsigned long changes,
			     unsigned long failures)
{
	return st7920_has_shown(lcd, changes) || READ_ONCE(lcd->failures) != failures ||
	       !READ_ONCE(lcd->running);
}

/*
 * As st7920_wait(), for a DRM commit, which can neither fail nor be interrupted by
 * now. It does not wait for a failing bus, whose next try may be a second away.
 */
void st7920_wait_for_frame(struct st7920 *lcd)
{
	unsigned long changes, failures;
	bool failing;

	mutex_lock(&lcd->lock);
	changes = lcd->changes;
	failures = lcd->failures;
	failing = lcd->status.error;
	mutex_unlock(&lcd->lock);

	if (!failing)
		wait_event_timeout(lcd->updated, st7920_has_tried(lcd, changes, failures),
				   ST7920_FRAME_TIMEOUT);
}

/**
 * st7920_wait - wait until every change so far is on the glass
 * @lcd: the panel
 *
 * Only a fatal signal ends the wait. Restarting a call would ask for more work,
 * so under a periodic signal it would never finish.
 *
 * Return: 0, or the error of an update that failed meanwhile. That one is still
 * tried again.
 */
int st7920_wait(struct st7920 *lcd)
{
	unsigned long changes, failures;
	int ret;

	mutex_lock(&lcd->lock);
	/* A failed repair leaves the glass in doubt too. */
	if (lcd->status.error)
		st7920_changed(lcd, 0);
	changes = lcd->changes;
	failures = lcd->failures;
	mutex_unlock(&lcd->lock);

	ret = wait_event_state(lcd->updated, st7920_has_tried(lcd, changes, failures),
			       (TASK_KILLABLE | TASK_FREEZABLE));
	if (ret)
		return ret;

	mutex_lock(&lcd->lock);
	if (lcd->failures != failures)
		ret = lcd->last_failure;
	else if (!st7920_has_shown(lcd, changes))
		ret = -ENODEV;
	mutex_unlock(&lcd->lock);
	return ret;
}

struct st7920_job {
	struct work_struct work;
	struct st7920 *lcd;
	st7920_call_t call;
	void *arg;
	int ret;
};

static void st7920_job_work(struct work_struct *work)
{
	struct st7920_job *job = container_of(work, struct st7920_job, work);
	struct st7920 *lcd = job->lcd;
	const struct st7920_reader reader = {
		.bus = lcd->bus->readable,
		.timing = &lcd->worker.timing,
		.sent = &lcd->worker.sent,
		.plan = &lcd->worker.plan,
	};
	int ret;

	/* The call sees every earlier change, and what it disturbs is put back. */
	job->ret = st7920_update(lcd);
	if (job->ret)
		return;

	ret = job->call(lcd, &reader, job->arg);
	job->ret = st7920_update(lcd);
	if (ret)
		job->ret = ret;
}

/**
 * st7920_worker_call - read from the chip, in turn with the updates
 * @lcd: a panel on a bus that can read
 * @call: runs as the worker
 * @arg: for @call
 *
 * Return: what @call returned, or the error of an update around it.
 */
int st7920_worker_call(struct st7920 *lcd, st7920_call_t call, void *arg)
{
	struct st7920_job job = { .lcd = lcd, .call = call, .arg = arg, .ret = -ENODEV };

	if (mutex_lock_killable(&lcd->call_lock))
		return -ERESTARTSYS;

	INIT_WORK_ONSTACK(&job.work, st7920_job_work);
	mutex_lock(&lcd->lock);
	if (lcd->running)
		queue_work(lcd->worker.queue, &job.work);
	mutex_unlock(&lcd->lock);
	flush_work(&job.work);
	destroy_work_on_stack(&job.work);

	mutex_unlock(&lcd->call_lock);
	return job.ret;
}

/* Initialise a chip that has just been given power, and keep it up to date. */
void st7920_worker_start(struct st7920 *lcd)
{
	lcd->worker.retry_ms = 0;

	mutex_lock(&lcd->lock);
	WRITE_ONCE(lcd->running, true);
	st7920_changed(lcd, ST7920_DO_RESET);
	mutex_unlock(&lcd->lock);
}

/* Leave the bus idle, and the panel blank or up to date. The screen is kept for the next start. */
void st7920_worker_stop(struct st7920 *lcd, bool keep_picture)
{
	struct st7920_worker *worker = &lcd->worker;
	struct st7920_pass pass = { };

	mutex_lock(&lcd->lock);
	WRITE_ONCE(lcd->running, false);
	mutex_unlock(&lcd->lock);
	wake_up_all(&lcd->updated);

	cancel_delayed_work_sync(&worker->alarm);
	cancel_delayed_work_sync(&worker->update);
	flush_workqueue(worker->queue);

	/* With the queue idle for good, this thread is the worker. */
	st7920_take_screen(lcd, &pass);
	pass.repair_ms = 0;
	keep_picture &= pass.light.glass_on;
	if (!keep_picture)
		worker->wanted.regs = st7920_parked;

	/* Nothing would end a flash, and the next driver could not know of a Reverse to undo. */
	pass.light.glass_on = keep_picture && pass.light.enabled;
	st7920_backlight_update(&lcd->backlight, pass.light);
	worker->wanted.regs.reverse = 0;
	worker->sent.image.regs.standby = false;

	/* There is no later to retry in, so try once more at once. */
	if (st7920_send(lcd, &pass))
		st7920_send(lcd, &(struct st7920_pass){ });
}

static void st7920_worker_release(void *queue)
{
	destroy_workqueue(queue);
}

int st7920_worker_init(struct st7920 *lcd)
{
	struct st7920_worker *worker = &lcd->worker;
	struct device *dev = lcd->drm.dev;
	int ret;

	ret = drmm_mutex_init(&lcd->drm, &lcd->lock);
	if (ret)
		return ret;

	ret = drmm_mutex_init(&lcd->drm, &lcd->call_lock);
	if (ret)
		return ret;

	worker->chip = (struct st7920_update){
		.sent = &worker->sent,
		.plan = &worker->plan,
		.has_reset = lcd->reset,
	};

	INIT_LIST_HEAD(&lcd->turns);
	init_waitqueue_head(&lcd->line_moved);
	init_waitqueue_head(&lcd->updated);
	INIT_DELAYED_WORK(&worker->update, st7920_update_work);
	INIT_DELAYED_WORK(&worker->alarm, st7920_alarm_work);

	/* It sleeps through nearly all of an update, but the bus idles while it waits to run. */
	worker->queue = alloc_ordered_workqueue(ST7920_NAME, WQ_HIGHPRI);
	if (!worker->queue)
		return -ENOMEM;

	return devm_add_action_or_reset(dev, st7920_worker_release, worker->queue);
}
