// SPDX-License-Identifier: MIT
// Everything that the chip remembers, as one plain value.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace st7920::model {

// Every RAM is made of lines of 16 words. The leftmost dot or character is in a word's top bits.
using Line = std::array<std::uint16_t, 16>;

enum class Memory : std::uint8_t { none, ddram, cgram, gdram, icons };

struct Ram {
    std::array<Line, 4> ddram{};   // [line][word], at address 16 * line + word
    std::array<Line, 4> cgram{};   // [glyph][row]
    std::array<Line, 64> gdram{};  // [Y][X]
    Line icons{};                  // the last word drives no dots

    bool operator==(const Ram&) const = default;
};

// A DDRAM word whose bits 4-15 are zero shows the CGRAM glyph in its bits 1 and 2.
constexpr bool names_cgram_glyph(std::uint16_t word) {
    return word < 0x10;
}
constexpr unsigned cgram_glyph(std::uint16_t word) {
    return word / 2 % 4;
}

// For each line of Ram, bit N is set while word N has not been written since power-up or reset.
struct Unwritten {
    std::array<std::uint16_t, 4> ddram{};
    std::array<std::uint16_t, 4> cgram{};
    std::array<std::uint16_t, 64> gdram{};
    std::uint16_t icons = 0;

    bool operator==(const Unwritten&) const = default;
};

// The defaults are the chip's own after a reset.
struct Modes {
    bool eight_bit = true;        // DL
    bool extended = false;        // RE
    bool graphics = false;        // G
    bool display = false;         // D
    bool cursor = false;          // C
    bool blink = false;           // B
    bool increment = true;        // I/D
    bool shift_on_write = false;  // S
    bool scroll_select = false;   // SR
    bool standby = false;
    bool sleep = false;
    std::uint8_t scroll = 0;    // 0-63: the RAM row at the top of the glass
    std::uint8_t shift = 0;     // 0-15: the RAM word at the left of the glass
    std::uint8_t reversed = 0;  // bit N: DDRAM line N

    bool operator==(const Modes&) const = default;
};

// The one address counter, which also places the cursor, and the access in progress.
struct Counter {
    Memory memory = Memory::ddram;
    std::uint8_t address = 0;  // 0-63; X for GDRAM
    std::uint8_t row = 0;      // Y for GDRAM
    bool low_byte_next = false;
    bool x_next = false;  // a GDRAM address has its Y, in pending_row, and lacks its X
    std::uint8_t pending_row = 0;
    bool reading = false;  // the dummy read is done
    std::uint8_t data_register = 0;

    bool operator==(const Counter&) const = default;
};

enum class SerialPhase : std::uint8_t {
    hunting,  // for five ones
    header,   // in the three bits that follow them
    payload,  // in nibble pairs
};

// How far the bus interface has got with the next chip byte.
struct Decoder {
    SerialPhase phase = SerialPhase::hunting;
    std::uint8_t ones = 0;   // consecutive ones just received, 0-4
    std::uint8_t count = 0;  // bits of the header or nibble pair received, 0-15
    std::uint16_t bits = 0;  // those bits
    bool is_data = false;    // RS of the last header or first nibble
    bool is_read = false;    // RW of the same

    bool low_nibble_next = false;  // 4-bit parallel mode
    std::uint8_t latch = 0;        // the byte whose nibbles are in transit

    bool operator==(const Decoder&) const = default;
};

struct State {
    Ram ram;
    Unwritten unwritten;
    Modes modes;
    Counter counter;
    Decoder decoder;
    bool seen_function_set = false;  // since power-up or reset
    bool seen_clear = false;

    bool operator==(const State&) const = default;
};

// Default modes, and seeded garbage in every RAM.
State power_up_state(std::uint64_t seed);

// Puts spaces in place of the garbage in DDRAM. Those words still count as unwritten.
void blank_unwritten_text(State& state);

// The word at `address` (and `row`, for GDRAM). `memory` must not be none.
std::uint16_t& word_at(Ram& ram, Memory memory, unsigned address, unsigned row);

// A versioned byte string of fixed size that is the same on every machine.
std::vector<std::uint8_t> save(const State& state);
// Throws std::invalid_argument for anything that save() cannot have made.
State load(std::span<const std::uint8_t> bytes);

}  // namespace st7920::model
