/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef ST7920_COMPAT_UNLOAD_H
#define ST7920_COMPAT_UNLOAD_H

struct drm_device;

int st7920_count_until_release(struct drm_device *drm);
void st7920_wait_for_release(void);

#endif
