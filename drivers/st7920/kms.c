// SPDX-License-Identifier: GPL-2.0-only
/* The DRM device: one plane, whose pixels become the screen's framebuffer plane. */

#include <linux/dma-direction.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_dma_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "compat/fbdev.h"
#include "compat/kms.h"
#include "st7920.h"

/* 33 commons of 300 clocks at 540 kHz */
#define ST7920_REFRESH_US	18315

#define ST7920_MAX_CLOCK_KHZ	1000000

/* Plane */

static const u32 st7920_formats[] = {
	[ST7920_FORMAT_XRGB8888] = DRM_FORMAT_XRGB8888,
	[ST7920_FORMAT_RGB565] = DRM_FORMAT_RGB565,
	[ST7920_FORMAT_R1] = DRM_FORMAT_R1,
};

static const u64 st7920_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

static enum st7920_format st7920_format_of(const struct drm_framebuffer *fb)
{
	unsigned int format = ARRAY_SIZE(st7920_formats) - 1;

	while (format && st7920_formats[format] != fb->format->format)
		format--;
	return format;
}

static int st7920_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (plane_state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);

	return drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

/* The conversion takes a millisecond, so only its result needs @lcd->lock. */
static void st7920_publish_frame(struct st7920 *lcd)
{
	lockdep_assert_held(&lcd->frame_lock);

	mutex_lock(&lcd->lock);
	st7920_show_frame(&lcd->panel.shared, lcd->frame);
	st7920_changed(lcd, 0);
	mutex_unlock(&lcd->lock);
}

/* For after a change of the method, which may have come too late for a conversion under way */
void st7920_convert_anew(struct st7920 *lcd)
{
	mutex_lock(&lcd->frame_lock);
	st7920_convert_again(lcd->frame, &lcd->panel.shared.geo, st7920_method(lcd));
	st7920_publish_frame(lcd);
	mutex_unlock(&lcd->frame_lock);
}

static void st7920_plane_atomic_disable(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct st7920 *lcd = to_st7920(plane->dev);

	mutex_lock(&lcd->frame_lock);
	st7920_frame_clear(lcd->frame);
	st7920_publish_frame(lcd);
	mutex_unlock(&lcd->frame_lock);
}

/* Damage only bounds the conversion. The planner finds what really changed. */
static bool st7920_plane_damage(const struct drm_plane_state *old_state,
				struct drm_plane_state *new_state, struct drm_rect *damage)
{
	/* A client counts damage from its last frame, which is gone if the plane was hidden. */
	if (!old_state->visible) {
		*damage = new_state->dst;
		return true;
	}

	if (!drm_atomic_helper_damage_merged(old_state, new_state, damage))
		return false;

	drm_rect_translate(damage, -(new_state->src.x1 >> 16), -(new_state->src.y1 >> 16));
	return drm_rect_intersect(damage, &new_state->dst);
}

static void st7920_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new_state = drm_atomic_get_new_plane_state(state, plane);
	const struct iosys_map *map = &to_drm_shadow_plane_state(new_state)->data[0];
	struct drm_framebuffer *fb = new_state->fb;
	struct st7920 *lcd = to_st7920(plane->dev);
	struct st7920_source source;
	struct drm_rect damage;
	int ret;

	if (!new_state->visible) {
		st7920_plane_atomic_disable(plane, state);
		return;
	}

	if (!st7920_plane_damage(old_state, new_state, &damage))
		return;

	if (map->is_iomem || drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE)) {
		drm_err_once(plane->dev, "cannot read an imported framebuffer\n");
		return;
	}

	source = (struct st7920_source){
		.pixels = map->vaddr,
		.size = drm_gem_fb_get_obj(fb, 0)->size - fb->offsets[0],
		.pitch = fb->pitches[0],
		.format = st7920_format_of(fb),
		.origin = { new_state->src.x1 >> 16, new_state->src.y1 >> 16 },
	};

	mutex_lock(&lcd->frame_lock);
	ret = st7920_convert(lcd->frame, &lcd->panel.shared.geo, st7920_method(lcd), &source,
			     (struct st7920_point){ damage.x1, damage.y1 },
			     (struct st7920_point){ damage.x2, damage.y2 });
	st7920_publish_frame(lcd);
	mutex_unlock(&lcd->frame_lock);

	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	if (ret)
		drm_err_once(plane->dev, "the plane reaches past its buffer\n");
}

static const struct drm_plane_helper_funcs st7920_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = st7920_plane_atomic_check,
	.atomic_update = st7920_plane_atomic_update,
	.atomic_disable = st7920_plane_atomic_disable,
};

static const struct drm_plane_funcs st7920_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static void st7920_frame_release(struct drm_device *drm, void *frame)
{
	kvfree(frame);
}

static int st7920_plane_init(struct st7920 *lcd)
{
	int ret;

	ret = drmm_mutex_init(&lcd->drm, &lcd->frame_lock);
	if (ret)
		return ret;

	/* About 100 kB, which is too much to ask for in one piece */
	lcd->frame = kvzalloc(sizeof(*lcd->frame), GFP_KERNEL);
	if (!lcd->frame)
		return -ENOMEM;

	ret = drmm_add_action_or_reset(&lcd->drm, st7920_frame_release, lcd->frame);
	if (ret)
		return ret;

	ret = drm_universal_plane_init(&lcd->drm, &lcd->plane, 0, &st7920_plane_funcs,
				       st7920_formats, ARRAY_SIZE(st7920_formats), st7920_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&lcd->plane, &st7920_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&lcd->plane);
	return 0;
}

/* CRTC. Turning it off hides the framebuffer plane alone: text outlives a blanked console. */

static void st7920_set_framebuffer_on(struct st7920 *lcd, bool on)
{
	mutex_lock(&lcd->lock);
	lcd->panel.shared.framebuffer_on = on;
	st7920_changed(lcd, 0);
	mutex_unlock(&lcd->lock);
}

static void st7920_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	st7920_set_framebuffer_on(to_st7920(crtc->dev), true);
	drm_crtc_vblank_on(crtc);
}

static void st7920_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	drm_crtc_vblank_off(crtc);
	st7920_set_framebuffer_on(to_st7920(crtc->dev), false);
}

static enum drm_mode_status st7920_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	u64 frame_clocks = (u64)mode->htotal * mode->vtotal * max_t(u16, mode->vscan, 1);

	/* Frame packing makes the plane taller than the mode, which is all that the helper sees. */
	if (drm_mode_is_stereo(mode))
		return MODE_NO_STEREO;

	/* The timings are not used, but they are reported back: let them be those of a display. */
	if (mode->clock > ST7920_MAX_CLOCK_KHZ)
		return MODE_CLOCK_HIGH;
	if (frame_clocks > (u64)mode->clock * MSEC_PER_SEC)
		return MODE_CLOCK_LOW;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_st7920(crtc->dev)->mode);
}

/* The glass keeps its own refresh rate, whatever a client's mode says. */
static bool st7920_crtc_mode_fixup(struct drm_crtc *crtc, const struct drm_display_mode *mode,
				   struct drm_display_mode *adjusted)
{
	drm_mode_copy(adjusted, &to_st7920(crtc->dev)->mode);
	drm_mode_set_crtcinfo(adjusted, 0);
	return true;
}

static const struct drm_crtc_helper_funcs st7920_crtc_helper_funcs = {
	.mode_valid = st7920_crtc_mode_valid,
	.mode_fixup = st7920_crtc_mode_fixup,
	.atomic_enable = st7920_crtc_atomic_enable,
	.atomic_disable = st7920_crtc_atomic_disable,
};

static const struct drm_crtc_funcs st7920_crtc_funcs = {
	ST7920_CRTC_CREATE_STATE,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = st7920_enable_vblank,
	.get_vblank_timestamp = st7920_get_vblank_timestamp,
};

static int st7920_crtc_init(struct st7920 *lcd)
{
	drm_crtc_helper_add(&lcd->crtc, &st7920_crtc_helper_funcs);
	return drm_crtc_init_with_planes(&lcd->drm, &lcd->crtc, &lcd->plane, NULL,
					 &st7920_crtc_funcs, NULL);
}

/* Encoder and connector */

static const struct drm_encoder_funcs st7920_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int st7920_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_st7920(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs st7920_connector_helper_funcs = {
	.get_modes = st7920_connector_get_modes,
};

static const struct drm_connector_funcs st7920_connector_funcs = {
	ST7920_CONNECTOR_CREATE_STATE,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static int st7920_output_init(struct st7920 *lcd)
{
	bool serial = lcd->bus->type == ST7920_BUS_SERIAL;
	int ret;

	ret = drm_encoder_init(&lcd->drm, &lcd->encoder, &st7920_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	lcd->encoder.possible_crtcs = drm_crtc_mask(&lcd->crtc);

	ret = drm_connector_init(&lcd->drm, &lcd->connector, &st7920_connector_funcs,
				 serial ? DRM_MODE_CONNECTOR_SPI : DRM_MODE_CONNECTOR_Unknown);
	if (ret)
		return ret;
	drm_connector_helper_add(&lcd->connector, &st7920_connector_helper_funcs);

	return drm_connector_attach_encoder(&lcd->connector, &lcd->encoder);
}

/* Commits */

/* This runs in the client's own process, which the rest of a commit may not. */
static int st7920_commit_setup(struct drm_atomic_commit *state)
{
	struct st7920 *lcd = to_st7920(state->dev);
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &lcd->plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &lcd->plane);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &lcd->crtc);

	/* A duplicated state is a resume. */
	if (!new || !crtc_state || state->duplicated || !st7920_is_clients_fb(lcd, new->fb))
		return 0;

	st7920_program_draws(lcd, crtc_state->mode_changed || !st7920_is_clients_fb(lcd, old->fb));
	return 0;
}

/*
 * A client that asks when its frame shows, or brings a whole frame, is paced. Mere
 * damage is not: the console and X report theirs by a blocking commit.
 */
static bool st7920_is_flip(struct drm_atomic_commit *state, const struct drm_pending_event *event)
{
	struct st7920 *lcd = to_st7920(state->dev);
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &lcd->plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &lcd->plane);

	if (event->file_priv || event->fence)
		return true;
	return new && st7920_is_clients_fb(lcd, new->fb) &&
	       (new->fb != old->fb || !new->fb_damage_clips);
}

static void st7920_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;
	struct st7920 *lcd = to_st7920(drm);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &lcd->crtc);

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);

	if (crtc_state && crtc_state->active)
		st7920_frame_arrived(lcd);
	if (crtc_state && crtc_state->event) {
		st7920_complete_commit(lcd, crtc_state->event,
				       st7920_is_flip(state, &crtc_state->event->base));
		crtc_state->event = NULL;
	}

	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

/* Wait until every commit so far has reached the screen. One that does not block is queued. */
int st7920_kms_flush(struct st7920 *lcd)
{
	struct drm_crtc_commit *newest;
	int ret;

	spin_lock(&lcd->crtc.commit_lock);
	newest = list_first_entry_or_null(&lcd->crtc.commit_list, struct drm_crtc_commit,
					  commit_entry);
	if (newest)
		drm_crtc_commit_get(newest);
	spin_unlock(&lcd->crtc.commit_lock);
	if (!newest)
		return 0;

	ret = wait_for_completion_state(&newest->hw_done, TASK_KILLABLE | TASK_FREEZABLE);
	drm_crtc_commit_put(newest);
	return ret;
}

static const struct drm_mode_config_helper_funcs st7920_mode_config_helper_funcs = {
	.atomic_commit_setup = st7920_commit_setup,
	.atomic_commit_tail = st7920_commit_tail,
};

/* Device */

static const struct drm_mode_config_funcs st7920_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* Clients see the panel as its reader does; the conversion undoes the rotation. */
static void st7920_mode_init(struct st7920 *lcd)
{
	const struct st7920_info *info = &lcd->panel.shared.info;
	unsigned int width = st7920_view_width(&lcd->panel.shared.geo);
	unsigned int height = st7920_view_height(&lcd->panel.shared.geo);

	lcd->mode = (struct drm_display_mode){
		DRM_SIMPLE_MODE(width, height, info->width_mm, info->height_mm)
	};
	lcd->mode.clock = width * height * USEC_PER_MSEC / ST7920_REFRESH_US;
	if (width != info->width)
		swap(lcd->mode.width_mm, lcd->mode.height_mm);
}

int st7920_kms_init(struct st7920 *lcd)
{
	struct drm_mode_config *config = &lcd->drm.mode_config;
	int ret;

	st7920_mode_init(lcd);

	ret = drmm_mode_config_init(&lcd->drm);
	if (ret)
		return ret;

	/*
	 * Framebuffers may be of any size: Xorg pads its root window to 320x200. One
	 * that is too small is refused when it is put on the plane.
	 */
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->preferred_depth = 24;
	config->funcs = &st7920_mode_config_funcs;
	config->helper_private = &st7920_mode_config_helper_funcs;

	ret = st7920_plane_init(lcd) ?: st7920_crtc_init(lcd) ?: st7920_output_init(lcd) ?:
	      st7920_vblank_init(lcd);
	if (ret)
		return ret;

	/* This cannot report a state that it failed to allocate. */
	drm_mode_config_reset(&lcd->drm);
	return lcd->plane.state && lcd->crtc.state && lcd->connector.state ? 0 : -ENOMEM;
}

DEFINE_DRM_GEM_DMA_FOPS(st7920_drm_fops);

/*
 * Mesa has a GPU render into this device's dumb buffers, and a Raspberry Pi's does
 * not keep the CPU's cache up to date. So they come from the DMA helpers, which map
 * them uncached. Those import contiguous buffers only; the shmem helpers take any,
 * but on 6.12 their fbdev emulation can make unloading spin for ever.
 */
const struct drm_driver st7920_drm_driver = {
	ST7920_PRIME_DEFAULTS
	DRM_FBDEV_DMA_DRIVER_OPS,
	.dumb_create = drm_gem_dma_dumb_create,
	.gem_prime_import_sg_table = drm_gem_shmem_prime_import_sg_table,
	.driver_features = DRIVER_GEM | DRIVER_MODESET | DRIVER_ATOMIC,
	.fops = &st7920_drm_fops,
	.name = ST7920_NAME,
	.desc = "Sitronix ST7920",
	ST7920_DRIVER_DATE
	.major = 1,
};
