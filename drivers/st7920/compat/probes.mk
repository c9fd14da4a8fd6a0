# SPDX-License-Identifier: GPL-2.0-only
#
# Stable and vendor kernels backport parts of later interfaces, so a version
# number says little. Each change is looked for in the kernel's own headers.

# $(call st7920-probe,NAME,header,pattern) defines ST7920_HAVE_NAME on a match.
st7920-probe = $(shell grep -qsw '$(3)' $(srctree)/include/$(2) && echo -DST7920_HAVE_$(1))

ccflags-y += $(call st7920-probe,FB_HELPER_SETUP,drm/drm_fb_helper.h,drm_fbdev_generic_setup)
ccflags-y += $(call st7920-probe,FBDEV_GENERIC,drm/drm_fbdev_generic.h,drm_fbdev_generic_setup)
ccflags-y += $(call st7920-probe,FBDEV_DMA_SETUP,drm/drm_fbdev_dma.h,drm_fbdev_dma_setup)
ccflags-y += $(call st7920-probe,CLIENTS_FOLDER,drm/clients/drm_client_setup.h,drm_client_setup)
ccflags-y += $(call st7920-probe,FB_HELPER_INFO,drm/drm_fb_helper.h,struct fb_info \*info;)
ccflags-y += $(call st7920-probe,OWN_FBDEFIO,drm/drm_fb_helper.h,struct fb_deferred_io fbdefio)
ccflags-y += $(call st7920-probe,FBDEFIO_STATE,linux/fb.h,fb_deferred_io_state)
ccflags-y += $(call st7920-probe,FB_INFO_PAGEREFS,linux/fb.h,npagerefs)
ccflags-y += $(call st7920-probe,CLIENT_WAIT_FOR_VBLANK,drm/drm_client.h,drm_client_modeset_wait_for_vblank)
ccflags-y += $(call st7920-probe,HRTIMER_SETUP,linux/hrtimer.h,hrtimer_setup)
ccflags-y += $(call st7920-probe,GEM_PRIME_MMAP,drm/drm_drv.h,int (\*gem_prime_mmap))
ccflags-y += $(call st7920-probe,DRIVER_DATE,drm/drm_drv.h,char \*date)
ccflags-y += $(call st7920-probe,ATOMIC_COMMIT,drm/drm_atomic.h,struct drm_atomic_commit)
ccflags-y += $(call st7920-probe,CRTC_CREATE_STATE,drm/drm_atomic_state_helper.h,drm_atomic_helper_crtc_create_state)
ccflags-y += $(call st7920-probe,CONNECTOR_CREATE_STATE,drm/drm_atomic_state_helper.h,drm_atomic_helper_connector_create_state)
