// SPDX-License-Identifier: MIT
// What noise and power dips do to a chip, for tests of repair.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "model/chip.hpp"

namespace st7920::model {

enum class Corruption : std::uint8_t {
    framing,          // the serial decoder is somewhere within a byte
    nibble,           // the 4-bit interface is one nibble out
    bus_width,        // DL
    instruction_set,  // RE
    graphics,         // G
    display,          // D
    cursor,           // C and B
    entry_mode,       // I/D and S
    standby,
    sleep,  // standby, on the revision without Sleep
    scroll,
    shift,
    address,  // the counter, with half a word or half a GDRAM address given
    ddram,
    cgram,
    gdram,
    icons,
    power_cycle,
    everything,  // every RAM, and a random half of the kinds before those
    reverse,     // last, because only a reset mends it
};

inline constexpr int corruption_kinds = static_cast<int>(Corruption::reverse) + 1;
// Kinds 0 to mendable_corruption_kinds - 1 can be mended through the bus alone.
inline constexpr int mendable_corruption_kinds = corruption_kinds - 1;

std::string_view name(Corruption kind);
std::optional<Corruption> corruption_named(std::string_view name);

// The same seed does the same damage on every machine.
void corrupt(State& state, Revision revision, Corruption kind, std::uint64_t seed);
void corrupt(Chip& chip, Corruption kind, std::uint64_t seed, Nanoseconds time = 0);

}  // namespace st7920::model
