// SPDX-License-Identifier: MIT
#include "spy.hpp"

#include <zlib.h>

#include <cerrno>

st7920::test::Spy st7920::test::spy;

extern "C" {

uLong __real_crc32_z(uLong start, const Bytef* bytes, z_size_t size);
int __real_renameat(int from_folder, const char* from, int to_folder, const char* to);
int __real_ioctl(int fd, unsigned long command, ...);

uLong __wrap_crc32_z(uLong start, const Bytef* bytes, z_size_t size) {
    ++st7920::test::spy.checksums;
    return __real_crc32_z(start, bytes, size);
}

int __wrap_renameat(int from_folder, const char* from, int to_folder, const char* to) {
    using st7920::test::spy;
    ++spy.replacements;
    if (spy.on_replacement) {
        spy.on_replacement();
    }
    return __real_renameat(from_folder, from, to_folder, to);
}

int __wrap_ioctl(int fd, unsigned long command, void* argument) {
    using st7920::test::spy;
    if (!spy.on_ioctl) {
        return __real_ioctl(fd, command, argument);
    }
    errno = -spy.on_ioctl(command, argument);
    return errno == 0 ? 0 : -1;
}
}
