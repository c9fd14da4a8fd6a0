// SPDX-License-Identifier: MIT
// Arguments for random_calls.c: random, but close enough to valid to get past the first check.
#pragma once

#include <stddef.h>

#include "st7920.h"

union argument {
    struct st7920_info info;
    struct st7920_status status;
    struct st7920_text text;
    struct st7920_glyph glyph;
    struct st7920_icons icons;
    struct st7920_pixels pixels;
    struct st7920_modes modes;
    struct st7920_timing timing;
    struct st7920_ram_line line;
    struct st7920_selftest selftest;
    struct st7920_scene scene;
    struct st7920_front front;
    __u32 percent;
    unsigned char bytes[sizeof(struct st7920_front)];
};

// Fills in what the driver reads of a zeroed argument, and leaves the reserved fields alone.
void make_argument(unsigned request, const struct st7920_info* info, union argument* argument);

// Fills `bytes` with text, escapes, parts of escapes and noise.
void make_stream(unsigned char* bytes, size_t size);
