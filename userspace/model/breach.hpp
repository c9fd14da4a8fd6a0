// SPDX-License-Identifier: MIT
// What the model holds against a host.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/config.hpp"

namespace st7920::model {

enum class BreachKind : std::uint8_t {
    // Time
    too_fast,     // a gap of the timing profile was cut short
    busy,         // a host that polls went ahead while the chip was busy
    init_wait,    // a wait after power-up, reset, the first Function Set or the first Clear
    reset_pulse,  // the reset pin was low for too short a time
    pin_timing,   // a cycle, pulse, setup, hold or data delay time
    // Bus
    not_running,     // traffic without power, or with the reset pin low
    framing,         // serial bits or parallel nibbles that do not form a chip byte
    deselected,      // serial traffic while chip select is low
    contention,      // host and chip drive the data lines together
    undefined_bits,  // the chip took bits from lines that nobody drives
    // Instructions
    wrong_instruction_set,  // not available with the present RE, SR or revision
    function_set,           // more than one of DL, RE and G changed at once
    bad_address,            // out of range, half given, or missing
    lone_byte,              // half of a 16-bit word
    bad_character,          // a DDRAM word that is no character of this ROM
    unknown_behaviour,      // nothing documents what the chip does here
    // Glass
    garbage_visible,  // RAM that was not written since power-up or reset is shown
};

std::string_view name(BreachKind kind);

struct Breach {
    BreachKind kind;
    Nanoseconds time;
    std::string message;
};

// "41.250 ms: too_fast: ..."
std::string to_string(const Breach& breach);

class BreachLog {
public:
    explicit BreachLog(std::size_t capacity) : capacity_(capacity) {}

    template <typename... Args>
    void report(BreachKind kind, Nanoseconds time, fmt::format_string<Args...> format,
                Args&&... args) {
        ++total_;
        if (kept_.size() < capacity_) {
            kept_.push_back({kind, time, fmt::format(format, std::forward<Args>(args)...)});
        }
    }

    // The earliest breaches since the last take().
    const std::vector<Breach>& kept() const { return kept_; }
    std::vector<Breach> take() { return std::exchange(kept_, {}); }
    // Every breach ever reported, kept or not.
    std::uint64_t total() const { return total_; }

private:
    std::size_t capacity_;
    std::vector<Breach> kept_;
    std::uint64_t total_ = 0;
};

}  // namespace st7920::model
