/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The few kernel names that core/ uses, for a build outside the kernel. */
#ifndef ST7920_CORE_HOSTED_H
#define ST7920_CORE_HOSTED_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#define BIT(n)			(1UL << (n))
#define DIV_ROUND_UP(n, d)	(((n) - 1 + (d)) / (d))

#endif
