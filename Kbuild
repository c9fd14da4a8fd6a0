# SPDX-License-Identifier: GPL-2.0-only

objects-y := main.o device.o properties.o worker.o backlight.o kms.o vblank.o programs.o \
	     chardev.o front.o ioctl.o write.o compat/unload.o
objects-$(CONFIG_DRM_FBDEV_EMULATION) += fbdev.o console.o
objects-$(CONFIG_SPI_MASTER) += spi.o
objects-$(CONFIG_GPIOLIB) += gpio.o
objects-y += $(addprefix core/, chip.o convert.o dots.o encoding.o geometry.o parallel.o \
				pacer.o plan.o readback.o request.o runs.o screen.o serial.o \
				showing.o terminal.o timing.o update.o)

obj-m := st7920.o
st7920-y := $(addprefix drivers/st7920/, $(objects-y))

ccflags-y := -DST7920_VERSION='"$(shell cat $(src)/VERSION)"'
include $(src)/drivers/st7920/compat/probes.mk
