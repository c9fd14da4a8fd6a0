// SPDX-License-Identifier: MIT
// Seeded numbers that are the same for 32- and 64-bit programs.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(*(array)))

static inline unsigned below(unsigned limit) {
    return random() % limit;
}

static inline bool one_in(unsigned odds) {
    return below(odds) == 0;
}

static inline void fill_randomly(void* memory, size_t size) {
    unsigned char* bytes = memory;
    unsigned bits = 0;
    for (size_t i = 0; i < size; ++i) {
        bits = i % 3 ? bits >> 8 : (unsigned)random();
        bytes[i] = bits;
    }
}
