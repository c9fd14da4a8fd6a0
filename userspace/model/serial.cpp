// SPDX-License-Identifier: MIT
//
//     1 1 1 1 1 RW RS 0    D7 D6 D5 D4 0 0 0 0    D3 D2 D1 D0 0 0 0 0    D7 ...
//     sync      header     nibble pair, any number of them
//
// Five ones in a row cannot occur within nibble pairs, and start a new header wherever they do.
#include "model/serial.hpp"

namespace st7920::model {
namespace {

// The datasheet's figures for 2.7 V, which are the slower ones.
constexpr Nanoseconds sclk_cycle = 600;
constexpr Nanoseconds sclk_pulse = 300;
constexpr Nanoseconds sid_setup = 40;
constexpr Nanoseconds sid_hold = 40;
constexpr Nanoseconds cs_setup = 60;
constexpr Nanoseconds cs_hold = 60;

constexpr int sync_ones = 5;
constexpr int header_bits = 3;
constexpr int nibble_pair_bits = 16;

}  // namespace

SerialPort::SerialPort(Chip& chip, ChipSelect chip_select)
    : chip_(chip), tied_high_(chip_select == ChipSelect::tied_high), selected_(tied_high_) {
    chip_.parallel_ = false;
}

void SerialPort::check_time(const char* what, Nanoseconds since, Nanoseconds time,
                            Nanoseconds least) {
    if (time - since < least && chip_.config_.timing) {
        chip_.log_.report(BreachKind::pin_timing, time, "{} was {} ns, and needs {} ns", what,
                          time - since, least);
    }
}

bool SerialPort::listening(Nanoseconds time) {
    if (!chip_.check_running(time)) {
        return false;
    }
    if (!selected_) {
        chip_.log_.report(BreachKind::deselected, time, "SCLK runs while chip select is low");
    }
    return selected_;
}

void SerialPort::set_select(bool high, Nanoseconds time) {
    if (tied_high_ || high == selected_) {
        return;
    }
    selected_ = high;
    if (high) {
        selected_at_ = time;
        return;
    }
    check_time("CS hold", rose_at_, time, cs_hold);
    finish(time);
}

void SerialPort::finish(Nanoseconds time) {
    Decoder& decoder = chip_.state_.decoder;
    if (decoder.phase == SerialPhase::header || decoder.count != 0 || decoder.ones != 0) {
        chip_.log_.report(BreachKind::framing, time, "the transfer ended within a chip byte");
    }
    decoder = {};
    stray_bits_reported_ = false;
}

void SerialPort::set_clock(bool high, Nanoseconds time) {
    if (high == clock_) {
        return;
    }
    clock_ = high;
    if (!high) {
        check_time("SCLK high", rose_at_, time, sclk_pulse);
        fell_at_ = time;
        return;
    }
    if (!listening(time)) {
        return;
    }
    check_time("SCLK cycle", rose_at_, time, sclk_cycle);
    check_time("SCLK low", fell_at_, time, sclk_pulse);
    check_time("SID setup", data_changed_at_, time, sid_setup);
    check_time("CS setup", selected_at_, time, cs_setup);
    rose_at_ = time;
    take_bit(data_, time);
}

void SerialPort::set_data(bool high, Nanoseconds time) {
    if (high == data_) {
        return;
    }
    data_ = high;
    data_changed_at_ = time;
    check_time("SID hold", rose_at_, time, sid_hold);
    if (!selected_ && chip_.running()) {
        chip_.log_.report(BreachKind::deselected, time, "SID changes while chip select is low");
    }
}

void SerialPort::send(std::uint8_t byte, Nanoseconds start, Nanoseconds bit_period) {
    const Nanoseconds first_rise = start + bit_period / 2;
    if (!listening(first_rise)) {
        return;
    }
    check_time("SCLK cycle", first_rise, first_rise + bit_period, sclk_cycle);
    check_time("SCLK cycle between bytes", rose_at_, first_rise, sclk_cycle);
    check_time("CS setup", selected_at_, first_rise, cs_setup);
    rose_at_ = first_rise + 7 * bit_period;
    if (take_aligned_byte(byte, rose_at_)) {
        return;
    }
    for (int bit = 0; bit < 8; ++bit) {
        take_bit((byte & (0x80 >> bit)) != 0, first_rise + bit * bit_period);
    }
}

Nanoseconds SerialPort::transfer(std::span<const std::uint8_t> bytes, Nanoseconds start,
                                 std::uint32_t hz, int clocks_per_byte) {
    constexpr Nanoseconds second = 1000 * millisecond;
    const Nanoseconds bit_period = second / hz;
    // Each byte is placed from the start, so that rounding does not add up.
    Nanoseconds clocks = 0;
    for (const std::uint8_t byte : bytes) {
        send(byte, start + clocks * second / hz, bit_period);
        clocks += clocks_per_byte;
    }
    return start + (clocks * second + hz - 1) / hz;
}

void SerialPort::send(std::span<const std::uint8_t> bytes) {
    for (const std::uint8_t byte : bytes) {
        send(byte, 0, 0);
    }
}

void SerialPort::send_bit(bool bit, Nanoseconds time) {
    if (listening(time)) {
        take_bit(bit, time);
    }
}

// Nearly every byte is a nibble and four zeros in their right place, which needs no bit loop.
bool SerialPort::take_aligned_byte(std::uint8_t byte, Nanoseconds time) {
    Decoder& decoder = chip_.state_.decoder;
    if (decoder.phase != SerialPhase::payload || decoder.count % 8 != 0 || decoder.ones != 0 ||
        (byte & 0x0F) != 0) {
        return false;
    }
    decoder.bits = decoder.bits << 8 | byte;
    decoder.count += 8;
    if (decoder.count == nibble_pair_bits) {
        end_nibble_pair(time);
    }
    return true;
}

void SerialPort::take_bit(bool bit, Nanoseconds time) {
    Decoder& decoder = chip_.state_.decoder;
    decoder.ones = bit ? decoder.ones + 1 : 0;
    if (decoder.ones == sync_ones) {
        synchronise(time);
        return;
    }
    if (decoder.phase == SerialPhase::hunting) {
        if (!bit && !std::exchange(stray_bits_reported_, true)) {
            chip_.log_.report(BreachKind::framing, time, "bits came with no sync byte before them");
        }
        return;
    }
    decoder.bits = decoder.bits << 1 | (bit ? 1 : 0);
    ++decoder.count;
    if (decoder.phase == SerialPhase::header && decoder.count >= header_bits) {
        end_header(time);
    } else if (decoder.count == nibble_pair_bits) {
        end_nibble_pair(time);
    }
}

void SerialPort::synchronise(Nanoseconds time) {
    Decoder& decoder = chip_.state_.decoder;
    // All but the last of a well-placed sync's ones have been taken for a high nibble.
    if (decoder.phase != SerialPhase::hunting && decoder.count != sync_ones - 1) {
        chip_.log_.report(BreachKind::framing, time, "five ones came within a chip byte");
    }
    decoder = {.phase = SerialPhase::header};
    stray_bits_reported_ = false;
}

void SerialPort::end_header(Nanoseconds time) {
    Decoder& decoder = chip_.state_.decoder;
    const unsigned header = std::exchange(decoder.bits, 0);
    decoder.count = 0;
    decoder.phase = SerialPhase::payload;
    decoder.is_read = (header & 4) != 0;
    decoder.is_data = (header & 2) != 0;
    if (decoder.is_read) {
        chip_.log_.report(BreachKind::framing, time, "the sync byte asks for a serial read");
    } else if ((header & 1) != 0) {
        chip_.log_.report(BreachKind::framing, time, "the sync byte does not end with a zero");
    }
}

void SerialPort::end_nibble_pair(Nanoseconds time) {
    Decoder& decoder = chip_.state_.decoder;
    const unsigned pair = std::exchange(decoder.bits, 0);
    decoder.count = 0;
    if (decoder.is_read) {
        return;
    }
    if ((pair & 0x0F0F) != 0) {
        chip_.log_.report(BreachKind::framing, time,
                          "in {:02X} {:02X} a nibble is not followed by four zeros", pair >> 8,
                          pair & 0xFF);
    }
    const std::uint8_t value = (pair >> 8 & 0xF0) | (pair >> 4 & 0x0F);
    if (decoder.is_data) {
        chip_.write_data(value, time);
    } else {
        chip_.write_instruction(value, time);
    }
}

}  // namespace st7920::model
