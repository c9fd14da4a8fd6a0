// SPDX-License-Identifier: MIT
// The serial interface: CS, SID and SCLK. SID is taken as SCLK rises.
#pragma once

#include <cstdint>
#include <span>

#include "model/chip.hpp"

namespace st7920::model {

enum class ChipSelect : std::uint8_t { driven, tied_high };

class SerialPort {
public:
    // A driven chip select starts low, like the other two pins. The chip must outlive the port.
    explicit SerialPort(Chip& chip, ChipSelect chip_select = ChipSelect::driven);

    // Each of these three may be given the level that its pin already has.
    void set_select(bool high, Nanoseconds time = 0);
    void set_clock(bool high, Nanoseconds time);
    void set_data(bool high, Nanoseconds time);

    // Eight clocks from `start`, top bit first, each rising in the middle of its period.
    void send(std::uint8_t byte, Nanoseconds start, Nanoseconds bit_period);
    // One SPI transfer; returns the time at which it ends. Some controllers idle for a clock
    // after each byte, which makes nine.
    Nanoseconds transfer(std::span<const std::uint8_t> bytes, Nanoseconds start, std::uint32_t hz,
                         int clocks_per_byte = 8);
    // For a chip with no timing.
    void send(std::span<const std::uint8_t> bytes);
    // One clock with no check of pin timing, as noise on SCLK would make.
    void send_bit(bool bit, Nanoseconds time = 0);

    // Reports a chip byte that the input left unfinished, and drops it.
    void finish(Nanoseconds time = 0);

private:
    bool listening(Nanoseconds time);
    void check_time(const char* what, Nanoseconds since, Nanoseconds time, Nanoseconds least);
    bool take_aligned_byte(std::uint8_t byte, Nanoseconds time);
    void take_bit(bool bit, Nanoseconds time);
    void synchronise(Nanoseconds time);
    void end_header(Nanoseconds time);
    void end_nibble_pair(Nanoseconds time);

    Chip& chip_;
    bool tied_high_;
    bool selected_;
    bool clock_ = false;
    bool data_ = false;
    bool stray_bits_reported_ = false;
    Nanoseconds selected_at_ = long_ago;
    Nanoseconds rose_at_ = long_ago;
    Nanoseconds fell_at_ = long_ago;
    Nanoseconds data_changed_at_ = long_ago;
};

}  // namespace st7920::model
