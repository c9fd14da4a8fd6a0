/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The few kernel names that core/ uses, for a build outside the kernel. */
#ifndef ST7920_CORE_HOSTED_H
#define ST7920_CORE_HOSTED_H

#include <assert.h>
#include <errno.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#ifndef __always_inline
#define __always_inline inline
#endif

#define BIT(n)	(1UL << (n))

static inline u32 DIV_ROUND_UP(u32 n, u32 d)
{
	return (n + d - 1) / d;
}

#endif
