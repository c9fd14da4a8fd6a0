// SPDX-License-Identifier: GPL-2.0-only
/* write() on /dev/st7920-N. core/terminal.c interprets the bytes. */

#include <linux/nls.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include <drm/drm_drv.h>

#include "compat/nls.h"
#include "st7920.h"

/* A long write() lets other clients in after this many bytes. */
#define ST7920_WRITE_CHUNK	256

static char *st7920_charset(const struct st7920 *lcd)
{
	return lcd->panel.shared.info.rom == ST7920_ROM_GB ? "cp936" : "cp950";
}

static u16 st7920_find_wide(const void *table, u16 character)
{
	const struct st7920_client *client = table;

	if (client->nls)
		return st7920_nls_wide_code(client->nls, character);

	dev_warn_once(client->lcd->drm.dev, "text in UTF-8 needs the module nls_%s\n",
		      st7920_charset(client->lcd));
	return 0;
}

static bool st7920_may_need_table(struct st7920_client *client, const u8 *bytes, size_t size)
{
	size_t ascii = 0;

	while (ascii < size && bytes[ascii] < 0x80)
		ascii++;
	if (ascii == size || client->lcd->panel.shared.info.rom == ST7920_ROM_RAW)
		return false;

	/* ESC % G, in this chunk or begun before it, may be about to select UTF-8. */
	return client->terminal.guess == ST7920_GUESS_UTF8 ||
	       READ_ONCE(client->lcd->panel.encoding) == ST7920_ENCODING_UTF8 ||
	       client->terminal.in_escape || memchr(bytes, '%', size);
}

/* A table is a module of over 100 kB, so it is loaded only when text calls for it. */
static void st7920_load_table(struct st7920_client *client)
{
	if (IS_REACHABLE(CONFIG_NLS))
		client->nls = load_nls(st7920_charset(client->lcd));
	client->terminal.find_wide = st7920_find_wide;
	client->terminal.table = client;
}

/* The whole write is judged before any of it shows. A bad pointer is reported later. */
static enum st7920_guess st7920_guess_encoding(struct st7920_client *client,
					       const char __user *user, size_t count)
{
	struct st7920_guesser guesser = st7920_terminal_guesser(&client->terminal);
	const struct st7920_screen *screen = &client->lcd->panel.shared;
	u8 bytes[ST7920_WRITE_CHUNK];
	size_t done, size;

	for (done = 0; done < count && !guesser.not_utf8; done += size) {
		size = min(count - done, sizeof(bytes));
		if (copy_from_user(bytes, user + done, size) || fatal_signal_pending(current))
			break;

		st7920_guess_more(&guesser, screen, bytes, size);
		cond_resched();
	}
	return st7920_guess_result(&guesser, screen);
}

static int st7920_write_chunk(struct st7920_client *client, const char __user *user, size_t size)
{
	struct st7920 *lcd = client->lcd;
	u8 bytes[ST7920_WRITE_CHUNK];
	struct st7920_screen *screen;
	unsigned int asked;

	if (drm_dev_is_unplugged(&lcd->drm))
		return -ENODEV;
	if (copy_from_user(bytes, user, size))
		return -EFAULT;

	if (!client->terminal.find_wide && st7920_may_need_table(client, bytes, size))
		st7920_load_table(client);

	mutex_lock(&lcd->lock);
	screen = st7920_screen_of(client);
	asked = st7920_terminal_write(&client->terminal, &lcd->panel, screen, bytes, size);
	if (screen->modes.planes & ST7920_PLANE_TEXT)
		st7920_node_draws(lcd, screen, 0);
	st7920_changed(lcd, (asked & ST7920_TERMINAL_FLASH ? ST7920_DO_FLASH : 0) |
			    (asked & ST7920_TERMINAL_REFRESH ? ST7920_DO_REFRESH : 0));
	mutex_unlock(&lcd->lock);

	if (asked & ST7920_TERMINAL_AMBIGUOUS)
		dev_info_once(lcd->drm.dev,
			      "took text for codes of the ROM; if it was UTF-8, run 'st7920-ctl encoding utf-8'\n");
	return 0;
}

/* The caller admits one write at a time for each @client. */
ssize_t st7920_write(struct st7920_client *client, const char __user *user, size_t count)
{
	size_t done = 0;

	/* A table that was missing may be there by now. Each write looks for it once at most. */
	if (!client->nls)
		client->terminal.find_wide = NULL;
	client->terminal.guess = st7920_guess_encoding(client, user, count);

	while (done < count) {
		size_t size = min_t(size_t, count - done, ST7920_WRITE_CHUNK);
		int ret = st7920_write_chunk(client, user + done, size);

		if (ret)
			return done ?: ret;

		done += size;
		if (signal_pending(current))
			break;
		cond_resched();
	}
	return done;
}

void st7920_write_release(struct st7920_client *client)
{
	if (IS_REACHABLE(CONFIG_NLS))
		unload_nls(client->nls);
}
