// SPDX-License-Identifier: MIT
// Preloaded into QEMU, whose trace has only the host's time. It puts the guest's time before each
// traced access to the SPI and GPIO registers, and drops the accesses to all other devices.
#undef _FORTIFY_SOURCE
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define EVENT "memory_region_ops_"

// QEMU exports this to its modules. It is weak for the sake of the shell that starts QEMU.
enum { QEMU_CLOCK_VIRTUAL = 1 };
int64_t qemu_clock_get_ns(int clock) __attribute__((weak));

// Debian's QEMU is fortified, so this is its vfprintf().
int __vfprintf_chk(FILE* file, int flag, const char* format, va_list arguments) {
    (void)flag;
    if (strncmp(format, EVENT, strlen(EVENT)) != 0) {
        return vfprintf(file, format, arguments);
    }

    char line[256];
    vsnprintf(line, sizeof line, format, arguments);
    if (!strstr(line, "'bcm2835_gpio'") && !strstr(line, "'bcm2835-spi'")) {
        return 0;
    }
    return fprintf(file, "%" PRId64 " %s", qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL), line);
}
