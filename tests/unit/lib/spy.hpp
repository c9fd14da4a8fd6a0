// SPDX-License-Identifier: MIT
// The linker sends some of the library's calls by way of spy.cpp.
#pragma once

#include <functional>

namespace st7920::test {

struct Spy {
    int checksums = 0;  // one each time that a state is encoded or decoded
    int replacements = 0;
    std::function<void()> on_replacement = {};
    /// If set, it answers in the kernel's place, with 0 or a negative errno.
    std::function<int(unsigned command, void* argument)> on_ioctl = {};
};

extern Spy spy;

}  // namespace st7920::test
