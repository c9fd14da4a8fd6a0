/* SPDX-License-Identifier: GPL-2.0-only */
/* The newest kernel's modesetting, on older kernels. See probes.mk. */
#ifndef ST7920_COMPAT_KMS_H
#define ST7920_COMPAT_KMS_H

#include <linux/hrtimer.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>

/* Renamed in 7.2 */
#ifndef ST7920_HAVE_ATOMIC_COMMIT
#define drm_atomic_commit drm_atomic_state
#endif

/* New in 6.13 */
#ifndef ST7920_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Gone in 6.6, where these helpers became the defaults */
#ifdef ST7920_HAVE_GEM_PRIME_MMAP
#define ST7920_PRIME_DEFAULTS \
	.prime_handle_to_fd = drm_gem_prime_handle_to_fd, \
	.prime_fd_to_handle = drm_gem_prime_fd_to_handle, \
	.gem_prime_mmap = drm_gem_prime_mmap,
#else
#define ST7920_PRIME_DEFAULTS
#endif

/* Gone in 6.14. Before 6.11, DRM_IOCTL_VERSION warns if it is missing. */
#ifdef ST7920_HAVE_DRIVER_DATE
#define ST7920_DRIVER_DATE	.date = "0",
#else
#define ST7920_DRIVER_DATE
#endif

/* .atomic_create_state replaces .reset, which goes in 7.4. */
#ifdef ST7920_HAVE_CRTC_CREATE_STATE
#define ST7920_CRTC_CREATE_STATE	.atomic_create_state = drm_atomic_helper_crtc_create_state
#else
#define ST7920_CRTC_CREATE_STATE	.reset = drm_atomic_helper_crtc_reset
#endif

#ifdef ST7920_HAVE_CONNECTOR_CREATE_STATE
#define ST7920_CONNECTOR_CREATE_STATE \
	.atomic_create_state = drm_atomic_helper_connector_create_state
#else
#define ST7920_CONNECTOR_CREATE_STATE	.reset = drm_atomic_helper_connector_reset
#endif

/*
 * From 6.1 to 6.18 at least, a late failure leaves the device marked as
 * registered, and the cleanup of each of its objects would warn.
 */
static inline int st7920_drm_dev_register(struct drm_device *drm)
{
	int ret = drm_dev_register(drm, 0);

	if (ret)
		drm->registered = false;
	return ret;
}

#endif
