// SPDX-License-Identifier: MIT
// Version 1 of the ABI, which programs in the field rely on. Lines may be added, but never changed.
// There is nothing to run: the tests compile this for 64-bit and for 32-bit ARM.
#include <stddef.h>

#include "st7920.h"

#define PIN(expression, value) _Static_assert((expression) == (value), #expression " has changed")
#define SIZE(type, size) PIN(sizeof(struct st7920_##type), size)
#define FIELD(type, field, offset, size)                \
    PIN(offsetof(struct st7920_##type, field), offset); \
    PIN(sizeof(((struct st7920_##type*)0)->field), size)

SIZE(info, 64);
FIELD(info, abi_version, 0, 4);
FIELD(info, features, 4, 4);
FIELD(info, max_hz, 8, 4);
FIELD(info, width, 12, 2);
FIELD(info, height, 14, 2);
FIELD(info, map_width, 16, 2);
FIELD(info, map_height, 18, 2);
FIELD(info, width_mm, 20, 2);
FIELD(info, height_mm, 22, 2);
FIELD(info, rotation, 24, 2);
FIELD(info, rom, 26, 1);
FIELD(info, bus, 27, 1);

SIZE(status, 128);
FIELD(status, flags, 0, 4);
FIELD(status, error, 4, 4);
FIELD(status, frames, 8, 8);
FIELD(status, bytes, 16, 8);
FIELD(status, transfers, 24, 8);
FIELD(status, errors, 32, 8);
FIELD(status, bus_ns, 40, 8);
FIELD(status, repairs, 48, 8);

SIZE(text, 168);
FIELD(text, row, 0, 1);
FIELD(text, column, 1, 1);
FIELD(text, count, 2, 1);
FIELD(text, codes, 8, 32);
FIELD(text, tags, 40, 128);

SIZE(glyph, 40);
FIELD(glyph, slot, 0, 4);
FIELD(glyph, rows, 8, 32);

SIZE(icons, 32);
FIELD(icons, words, 0, 30);

SIZE(pixels, 2064);
FIELD(pixels, plane, 0, 4);
FIELD(pixels, x, 4, 2);
FIELD(pixels, y, 6, 2);
FIELD(pixels, width, 8, 2);
FIELD(pixels, height, 10, 2);
FIELD(pixels, bits, 16, 2048);

SIZE(modes, 32);
FIELD(modes, mask, 0, 4);
FIELD(modes, repair_ms, 4, 4);
FIELD(modes, planes, 8, 1);
FIELD(modes, power, 9, 1);
FIELD(modes, backlight, 10, 1);
FIELD(modes, cursor, 11, 1);
FIELD(modes, row, 12, 1);
FIELD(modes, column, 13, 1);
FIELD(modes, entry, 14, 1);
FIELD(modes, shift, 15, 1);
FIELD(modes, scroll, 16, 1);
FIELD(modes, reverse, 17, 1);

SIZE(timing, 32);
FIELD(timing, profile, 0, 4);
FIELD(timing, byte_ns, 4, 4);
FIELD(timing, switch_ns, 8, 4);
FIELD(timing, mode_ns, 12, 4);

SIZE(ram_line, 40);
FIELD(ram_line, ram, 0, 1);
FIELD(ram_line, line, 1, 1);
FIELD(ram_line, words, 8, 32);

SIZE(selftest, 32);
FIELD(selftest, words, 0, 4);
FIELD(selftest, faults, 4, 4);
FIELD(selftest, expected, 8, 2);
FIELD(selftest, found, 10, 2);
FIELD(selftest, ram, 12, 1);
FIELD(selftest, line, 13, 1);
FIELD(selftest, word, 14, 1);

PIN(ST7920_IOC_GET_INFO, 0x80407920);
PIN(ST7920_IOC_GET_STATUS, 0x80807921);
PIN(ST7920_IOC_GET_TEXT, 0xc0a87922);
PIN(ST7920_IOC_SET_TEXT, 0x40a87923);
PIN(ST7920_IOC_GET_GLYPH, 0xc0287924);
PIN(ST7920_IOC_SET_GLYPH, 0x40287925);
PIN(ST7920_IOC_GET_ICONS, 0x80207926);
PIN(ST7920_IOC_SET_ICONS, 0x40207927);
PIN(ST7920_IOC_GET_PIXELS, 0xc8107928);
PIN(ST7920_IOC_SET_PIXELS, 0x48107929);
PIN(ST7920_IOC_GET_MODES, 0x8020792a);
PIN(ST7920_IOC_SET_MODES, 0x4020792b);
PIN(ST7920_IOC_GET_TIMING, 0x8020792c);
PIN(ST7920_IOC_SET_TIMING, 0x4020792d);
PIN(ST7920_IOC_SYNC, 0x00007930);
PIN(ST7920_IOC_REFRESH, 0x00007931);
PIN(ST7920_IOC_RESET, 0x00007932);
PIN(ST7920_IOC_READ_ADDRESS, 0x80047933);
PIN(ST7920_IOC_READ_RAM, 0xc0287934);
PIN(ST7920_IOC_SELFTEST, 0x80207935);

// Version 3
SIZE(scene, 5008);
FIELD(scene, parts, 0, 4);
FIELD(scene, modes, 32, 32);
FIELD(scene, timing, 64, 32);
FIELD(scene, icons, 96, 32);
FIELD(scene, glyphs, 128, 128);
FIELD(scene, cell_mask, 256, 16);
FIELD(scene, codes, 272, 128);
FIELD(scene, tags, 400, 512);
FIELD(scene, dot_mask, 912, 2048);
FIELD(scene, dots, 2960, 2048);
PIN(ST7920_IOC_GET_SCENE, 0x9390792e);
PIN(ST7920_IOC_SET_SCENE, 0x5390792f);

// Version 4
FIELD(modes, saved_planes, 21, 1);
FIELD(modes, saved_return, 22, 1);
PIN(ST7920_MODE_SAVED, 0x4000);
