/* SPDX-License-Identifier: GPL-2.0-only */
/* The newest kernel's modesetting names, on older kernels. See probes.mk. */
#ifndef ST7920_COMPAT_KMS_H
#define ST7920_COMPAT_KMS_H

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>

/* Renamed in 7.2 */
#ifndef ST7920_HAVE_ATOMIC_COMMIT
#define drm_atomic_commit drm_atomic_state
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

#endif
