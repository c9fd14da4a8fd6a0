// SPDX-License-Identifier: MIT
// The driver's freestanding core, for C++.
#pragma once

#include <cstdint>
#include <random>

extern "C" {
#include "core/convert.h"
#include "core/pacer.h"
#include "core/readback.h"
#include "core/request.h"
#include "core/terminal.h"
#include "core/update.h"
}

namespace st7920::test {

// Gives the same numbers with every standard library, which the distributions do not.
class Random {
public:
    explicit Random(std::uint32_t seed) : engine_(seed) {}

    std::uint32_t bits() { return engine_(); }
    unsigned below(unsigned limit) { return bits() % limit; }
    unsigned between(unsigned first, unsigned last) { return first + below(last - first + 1); }
    bool one_in(unsigned odds) { return below(odds) == 0; }

    template <typename Choices>
    auto pick(const Choices& choices) {
        return choices[below(std::size(choices))];
    }

private:
    std::mt19937 engine_;
};

inline st7920_timing make_timing(u32 profile, u32 byte_ns = 0, u32 switch_ns = 0, u32 mode_ns = 0) {
    return {profile, byte_ns, switch_ns, mode_ns, {}};
}

}  // namespace st7920::test
