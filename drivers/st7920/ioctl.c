// SPDX-License-Identifier: GPL-2.0-only
/* The ioctls of uapi/st7920.h. Each works on a copy of its argument. */

#include <drm/drm_drv.h>

#include "core/request.h"
#include "st7920.h"

static int st7920_ioctl_get(struct st7920_client *client, unsigned int cmd, void *arg)
{
	struct st7920 *lcd = client->lcd;
	int ret;

	mutex_lock(&lcd->lock);
	if (cmd == ST7920_IOC_GET_FRONT)
		ret = st7920_get_front(lcd, arg);
	else
		ret = st7920_request(&lcd->panel, st7920_screen_of(client), cmd, arg);
	mutex_unlock(&lcd->lock);
	return ret;
}

static int st7920_change_screen(struct st7920_client *client, unsigned int cmd, void *arg)
{
	struct st7920_screen *screen = st7920_screen_of(client);
	u8 planes = st7920_request_planes(screen, cmd, arg);
	u8 hidden = planes & ~screen->modes.planes;
	int ret = st7920_request(&client->lcd->panel, screen, cmd, arg);

	if (!ret && planes)
		st7920_node_draws(client->lcd, screen, hidden);
	return ret;
}

static int st7920_ioctl_set(struct st7920_client *client, unsigned int cmd, void *arg)
{
	struct st7920 *lcd = client->lcd;
	const struct st7920_modes *modes = &lcd->panel.shared.modes;
	struct st7920_modes old;
	bool repaint, reconvert;
	int ret;

	mutex_lock(&lcd->lock);
	old = *modes;
	if (cmd == ST7920_IOC_SET_FRONT)
		ret = st7920_set_front(client, arg);
	else
		ret = st7920_change_screen(client, cmd, arg);
	repaint = modes->convert != old.convert;
	reconvert = repaint || modes->invert != old.invert;
	if (!ret)
		st7920_changed(lcd, 0);
	mutex_unlock(&lcd->lock);

	if (reconvert)
		st7920_convert_anew(lcd);
	if (repaint)
		st7920_fbdev_repaint(lcd);
	return ret;
}

static int st7920_ioctl_drop_front(struct st7920_client *client, unsigned int cmd, void *arg)
{
	st7920_drop_front(client);
	return 0;
}

static int st7920_ioctl_status(struct st7920_client *client, unsigned int cmd, void *arg)
{
	struct st7920_status *status = arg;
	struct st7920 *lcd = client->lcd;

	mutex_lock(&lcd->lock);
	*status = lcd->status;
	status->unseen = st7920_unseen_planes(lcd);
	if (st7920_screen_is_blanked(st7920_shown_screen(&lcd->panel)))
		status->flags |= ST7920_STATUS_BLANKED;
	if (lcd->panel.shared.framebuffer_on)
		status->flags |= ST7920_STATUS_FRAMEBUFFER_ON;
	if (lcd->shown != lcd->changes || status->error)
		status->flags |= ST7920_STATUS_PENDING;
	st7920_front_status(client, status);
	mutex_unlock(&lcd->lock);
	return 0;
}

static int st7920_ioctl_brightness(struct st7920_client *client, unsigned int cmd, void *arg)
{
	if (cmd == ST7920_IOC_GET_BRIGHTNESS)
		return st7920_backlight_get_percent(client->lcd, arg);
	return st7920_backlight_set_percent(client->lcd, *(u32 *)arg);
}

static int st7920_ioctl_sync(struct st7920_client *client, unsigned int cmd, void *arg)
{
	st7920_fbdev_flush(client->lcd);
	return st7920_kms_flush(client->lcd) ?: st7920_wait(client->lcd);
}

static int st7920_ioctl_resend(struct st7920_client *client, unsigned int cmd, void *arg)
{
	struct st7920 *lcd = client->lcd;

	mutex_lock(&lcd->lock);
	st7920_changed(lcd, cmd == ST7920_IOC_RESET ? ST7920_DO_RESET : ST7920_DO_REFRESH);
	mutex_unlock(&lcd->lock);

	return st7920_wait(lcd);
}

static int st7920_call_address(struct st7920 *lcd, const struct st7920_reader *reader, void *arg)
{
	int ret = st7920_parallel_read_address(reader->bus);

	if (ret < 0)
		return ret;

	*(u32 *)arg = ret;
	return 0;
}

static int st7920_call_line(struct st7920 *lcd, const struct st7920_reader *reader, void *arg)
{
	return st7920_read_line(reader, arg);
}

static int st7920_call_selftest(struct st7920 *lcd, const struct st7920_reader *reader, void *arg)
{
	/* The next update composes the wanted image afresh. */
	return st7920_selftest(reader, &lcd->worker.wanted, arg);
}

static int st7920_ioctl_read(struct st7920_client *client, unsigned int cmd, void *arg)
{
	struct st7920 *lcd = client->lcd;

	switch (cmd) {
	case ST7920_IOC_READ_ADDRESS:
		return st7920_worker_call(lcd, st7920_call_address, arg);
	case ST7920_IOC_READ_RAM:
		return st7920_worker_call(lcd, st7920_call_line, arg);
	default:
		return st7920_worker_call(lcd, st7920_call_selftest, arg);
	}
}

static const struct st7920_ioctl st7920_ioctls[] = {
	{ ST7920_IOC_GET_INFO, st7920_ioctl_get },
	{ ST7920_IOC_GET_STATUS, st7920_ioctl_status },
	{ ST7920_IOC_GET_TEXT, st7920_ioctl_get },
	{ ST7920_IOC_SET_TEXT, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_GLYPH, st7920_ioctl_get },
	{ ST7920_IOC_SET_GLYPH, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_ICONS, st7920_ioctl_get },
	{ ST7920_IOC_SET_ICONS, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_PIXELS, st7920_ioctl_get },
	{ ST7920_IOC_SET_PIXELS, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_MODES, st7920_ioctl_get },
	{ ST7920_IOC_SET_MODES, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_TIMING, st7920_ioctl_get },
	{ ST7920_IOC_SET_TIMING, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_SCENE, st7920_ioctl_get },
	{ ST7920_IOC_SET_SCENE, st7920_ioctl_set, true },
	{ ST7920_IOC_GET_FRONT, st7920_ioctl_get },
	{ ST7920_IOC_SET_FRONT, st7920_ioctl_set, true },
	{ ST7920_IOC_DROP_FRONT, st7920_ioctl_drop_front, true },
	{ ST7920_IOC_GET_BRIGHTNESS, st7920_ioctl_brightness, false, ST7920_FEATURE_BACKLIGHT },
	{ ST7920_IOC_SET_BRIGHTNESS, st7920_ioctl_brightness, true, ST7920_FEATURE_BACKLIGHT },
	{ ST7920_IOC_SYNC, st7920_ioctl_sync },
	{ ST7920_IOC_REFRESH, st7920_ioctl_resend, true },
	{ ST7920_IOC_RESET, st7920_ioctl_resend, true, ST7920_FEATURE_RESET },
	{ ST7920_IOC_READ_ADDRESS, st7920_ioctl_read, true, ST7920_FEATURE_READ },
	{ ST7920_IOC_READ_RAM, st7920_ioctl_read, true, ST7920_FEATURE_READ },
	{ ST7920_IOC_SELFTEST, st7920_ioctl_read, true, ST7920_FEATURE_READ },
};

const struct st7920_ioctl *st7920_find_ioctl(unsigned int cmd)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(st7920_ioctls); i++)
		if (st7920_ioctls[i].cmd == cmd)
			return &st7920_ioctls[i];
	return NULL;
}

int st7920_run_ioctl(struct st7920_client *client, const struct st7920_ioctl *ioctl, void *arg)
{
	struct st7920 *lcd = client->lcd;

	/*
	 * The worker turns away whoever is late. Waiting for it in drm_dev_enter()
	 * would hold up the removal of every DRM device.
	 */
	if (drm_dev_is_unplugged(&lcd->drm))
		return -ENODEV;
	if (ioctl->feature & ~lcd->panel.shared.info.features)
		return -EOPNOTSUPP;

	return ioctl->handler(client, ioctl->cmd, arg);
}
