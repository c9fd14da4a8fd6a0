/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * DRM driver for Sitronix ST7920 LCD controllers
 *
 *   kms.c, fbdev.c --+
 *                    +--> screen --> planner --> operations --> spi.c | gpio.c
 *   chardev.c -------+                 ^
 *                                    sent
 *
 * Clients only change a screen. The worker alone plans, and owns the bus.
 */
#ifndef ST7920_H
#define ST7920_H

#include <linux/hrtimer.h>
#include <linux/mod_devicetable.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "core/convert.h"
#include "core/readback.h"
#include "core/showing.h"
#include "core/terminal.h"
#include "core/update.h"

#define ST7920_NAME	"st7920"

struct backlight_device;
struct drm_driver;
struct drm_pending_vblank_event;
struct gpio_desc;
struct nls_table;
struct pid;
struct platform_driver;
struct regulator;
struct spi_driver;
struct st7920_fbdev;

/**
 * struct st7920_bus - a way to reach the chip; embedded by each bus's own state
 * @send: send a plan, keeping its timing. May sleep.
 * @type: ST7920_BUS_*
 * @max_hz: the ceiling on a serial clock
 * @readable: the parallel bus, if R/W is wired
 * @transfers: counted by @send
 * @faults: ST7920_STATUS_TOO_FAST and ST7920_STATUS_NO_CS_HIGH. When @send sets the
 *	first, it fails if it has left out the rest of the plan.
 */
struct st7920_bus {
	int (*send)(struct st7920_bus *bus, const struct st7920_plan *plan,
		    const struct st7920_timing *timing);
	u8 type;
	u32 max_hz;
	struct st7920_parallel *readable;
	u64 transfers;
	u32 faults;
};

/* What a change asks of the worker, besides showing the screen */
#define ST7920_DO_REFRESH	BIT(0)	/* send everything again */
#define ST7920_DO_RESET		BIT(1)	/* start as from power-up */
#define ST7920_DO_FLASH		BIT(2)	/* light the backlight for a while */

/**
 * struct st7920_worker - private to whatever runs on @queue, so under no lock
 * @queue: ordered
 * @update: brings the chip up to date. Delayed only to back off after an error.
 * @alarm: queues @update when a repair or the backlight is due
 * @wanted: the screen as the chip should hold it
 * @timing: the panel's, as it was for @wanted
 * @sent: what the chip holds
 * @plan: from the one to the other
 * @chip: ties those two together for the core
 * @retry_ms: the current back-off
 * @repair: in jiffies
 */
struct st7920_worker {
	struct workqueue_struct *queue;
	struct delayed_work update;
	struct delayed_work alarm;
	struct st7920_image wanted;
	struct st7920_timing timing;
	struct st7920_sent sent;
	struct st7920_plan plan;
	struct st7920_update chip;
	unsigned int retry_ms;
	struct st7920_repair repair;
};

/**
 * struct st7920_backlight - private to the worker, but for @device
 * @device: or NULL; constant, and gone after an unbind
 * @known: @lit has been applied
 * @lit: what was last asked of @device
 * @flashing: until @flash_end
 * @flash_end: in jiffies
 * @framebuffer_on: at the last update
 */
struct st7920_backlight {
	struct backlight_device *device;
	bool known;
	bool lit;
	bool flashing;
	unsigned long flash_end;
	bool framebuffer_on;
};

/**
 * struct st7920_light - what the screen asks of the backlight
 * @glass_on: the screen is not blanked
 * @enabled: the backlight mode is set
 * @flash: start a flash
 * @framebuffer_on: the DRM output is on
 */
struct st7920_light {
	bool glass_on;
	bool enabled;
	bool flash;
	bool framebuffer_on;
};

/**
 * struct st7920_programs - who draws
 * @known: the processes that have drawn on the framebuffer, the latest first
 * @unseen: the hidden planes that have been drawn on
 * @unseen_until: when @unseen lapses, in jiffies
 */
struct st7920_programs {
	struct pid *known[8];
	u8 unseen;
	u64 unseen_until;
};

/*
 * One panel. It lives as long as @drm, which open files may keep after unbind;
 * the bus, the pins and the worker's queue may be gone unless @running is set.
 */
struct st7920 {
	struct drm_device drm;
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct hrtimer vblank_timer;
	u32 refresh_ns;
	struct st7920_fbdev *fbdev;
	u32 fbdev_bpp;

	struct st7920_bus *bus;
	struct gpio_desc *reset;
	struct regulator *vdd;
	bool powered;
	bool keep_picture;		/* at shutdown */
	bool left_on;			/* the system has shut down, and the picture was kept */

	/* Guards @frame. Taken before @lock. */
	struct mutex frame_lock;
	struct st7920_frame *frame;

	/* Guards @panel to @running. Never held while the bus is in use. */
	struct mutex lock;
	struct st7920_panel panel;
	struct list_head turns;		/* the line for the front screen */
	struct st7920_programs programs;
	struct st7920_status status;
	unsigned int requests;		/* ST7920_DO_* that the worker has yet to see */
	unsigned long changes;		/* counts changes of @panel */
	unsigned long shown;		/* @changes, as of the last good update */
	unsigned long failures;		/* counts failed updates */
	int last_failure;
	bool running;			/* work may be queued */

	wait_queue_head_t updated;
	wait_queue_head_t line_moved;	/* or the panel has been unbound */
	/* Admits one st7920_worker_call() to the queue at a time. */
	struct mutex call_lock;
	struct st7920_worker worker;
	struct st7920_backlight backlight;
};

static inline struct st7920 *to_st7920(struct drm_device *drm)
{
	return container_of(drm, struct st7920, drm);
}

/* ST7920_CONVERT_*, under no lock. Whoever changes it has everything drawn again. */
static inline u8 st7920_method(struct st7920 *lcd)
{
	return READ_ONCE(lcd->panel.shared.modes.convert);
}

/* device.c */
extern const struct of_device_id st7920_of_match[];
extern const struct dev_pm_ops st7920_pm_ops;
int st7920_probe(struct device *dev, struct st7920_bus *bus);
void st7920_shutdown(struct device *dev);

/* properties.c */
int st7920_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value);
int st7920_read_properties(struct st7920 *lcd, struct st7920_info *info);

/* worker.c */
typedef int (*st7920_call_t)(struct st7920 *lcd, const struct st7920_reader *reader, void *arg);
int st7920_worker_init(struct st7920 *lcd);
void st7920_worker_start(struct st7920 *lcd);
void st7920_worker_stop(struct st7920 *lcd, bool keep_picture);
void st7920_changed(struct st7920 *lcd, unsigned int requests);
int st7920_wait(struct st7920 *lcd);
void st7920_wait_for_frame(struct st7920 *lcd);
int st7920_worker_call(struct st7920 *lcd, st7920_call_t call, void *arg);

/* backlight.c */
long st7920_backlight_update(struct st7920_backlight *backlight, struct st7920_light light);
int st7920_backlight_get_percent(struct st7920 *lcd, u32 *percent);
int st7920_backlight_set_percent(struct st7920 *lcd, u32 percent);

/* kms.c */
void st7920_convert_anew(struct st7920 *lcd);
extern const struct drm_driver st7920_drm_driver;
int st7920_kms_init(struct st7920 *lcd);
int st7920_kms_flush(struct st7920 *lcd);

/* vblank.c */
int st7920_vblank_init(struct st7920 *lcd);
int st7920_enable_vblank(struct drm_crtc *crtc);
bool st7920_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);
void st7920_sleep_until_vblank(struct st7920 *lcd);
void st7920_complete_commit(struct st7920 *lcd, struct drm_pending_vblank_event *event, bool flip);

/* programs.c */
int st7920_programs_init(struct st7920 *lcd);
void st7920_program_draws(struct st7920 *lcd, bool sets_mode);
void st7920_frame_arrived(struct st7920 *lcd);
void st7920_node_draws(struct st7920 *lcd, struct st7920_screen *screen, u8 hidden);
u8 st7920_unseen_planes(struct st7920 *lcd);

/* fbdev.c */
#ifdef CONFIG_DRM_FBDEV_EMULATION
int st7920_fbdev_setup(struct st7920 *lcd);
void st7920_fbdev_flush(struct st7920 *lcd);
void st7920_fbdev_repaint(struct st7920 *lcd);
bool st7920_is_clients_fb(struct st7920 *lcd, const struct drm_framebuffer *fb);
#else
static inline int st7920_fbdev_setup(struct st7920 *lcd) { return 0; }
static inline void st7920_fbdev_flush(struct st7920 *lcd) { }
static inline void st7920_fbdev_repaint(struct st7920 *lcd) { }

static inline bool st7920_is_clients_fb(struct st7920 *lcd, const struct drm_framebuffer *fb)
{
	return fb;
}
#endif

/**
 * struct st7920_client - an open /dev/st7920-N; starts as zeroes but for @lcd
 * @lcd: the panel
 * @terminal: its unfinished text
 * @nls: the table for the ROM's encoding, once it has been needed
 */
struct st7920_client {
	struct st7920 *lcd;
	struct st7920_terminal terminal;
	struct nls_table *nls;
};

/* chardev.c */
int st7920_chardev_init(void);
void st7920_chardev_exit(void);
int st7920_chardev_add(struct st7920 *lcd);

/* ioctl.c */
struct st7920_ioctl {
	unsigned int cmd;
	int (*handler)(struct st7920_client *client, unsigned int cmd, void *arg);
	bool writes;
	u32 feature;
};

const struct st7920_ioctl *st7920_find_ioctl(unsigned int cmd);
int st7920_run_ioctl(struct st7920_client *client, const struct st7920_ioctl *ioctl, void *arg);

/* front.c; all but the last are for a caller that holds the panel's lock */
struct st7920_screen *st7920_screen_of(const struct st7920_client *client);
void st7920_front_status(const struct st7920_client *client, struct st7920_status *status);
int st7920_set_front(struct st7920_client *client, struct st7920_front *front);
int st7920_get_front(struct st7920 *lcd, struct st7920_front *front);
void st7920_drop_front(struct st7920_client *client);

/* write.c */
ssize_t st7920_write(struct st7920_client *client, const char __user *user, size_t count);
void st7920_write_release(struct st7920_client *client);

/* spi.c, gpio.c */
extern struct spi_driver st7920_spi_driver;
extern struct platform_driver st7920_gpio_driver;

#endif
