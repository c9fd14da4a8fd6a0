/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * core/ is compiled unchanged into the module and into libst7920. It allocates
 * nothing, locks nothing, and uses only what this header provides. C++ includes
 * its headers inside extern "C".
 */
#ifndef ST7920_CORE_BASE_H
#define ST7920_CORE_BASE_H

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/math.h>
#include <linux/stddef.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include "hosted.h"
#endif

#include "../uapi/st7920.h"

static inline u32 st7920_min(u32 a, u32 b)
{
	return a < b ? a : b;
}

static inline u32 st7920_max(u32 a, u32 b)
{
	return a > b ? a : b;
}

static inline bool st7920_is_zero(const void *memory, size_t size)
{
	const u8 *bytes = (const u8 *)memory;

	while (size--)
		if (bytes[size])
			return false;
	return true;
}

#define st7920_reserved_ok(arg) st7920_is_zero(&(arg)->reserved, sizeof((arg)->reserved))

#endif
