// SPDX-License-Identifier: MIT
#include "model/parallel.hpp"

namespace st7920::model {
namespace {

// The datasheet's figures for 2.7 V, which are the slower ones.
constexpr Nanoseconds enable_cycle = ParallelPort::cycle_time;
constexpr Nanoseconds write_pulse = 160;
constexpr Nanoseconds read_pulse = 320;
constexpr Nanoseconds address_setup = 10;
constexpr Nanoseconds address_hold = 20;
constexpr Nanoseconds data_setup = 40;
constexpr Nanoseconds data_hold = 20;
constexpr Nanoseconds data_delay = 260;

// When E rises and falls within write_cycle() and read_cycle().
constexpr Nanoseconds cycle_rise = 100;
constexpr Nanoseconds cycle_fall = cycle_rise + 400;

}  // namespace

ParallelPort::ParallelPort(Chip& chip, DataLines lines)
    : chip_(chip), wired_(lines == DataLines::eight_bit ? 0xFF : 0xF0) {
    chip_.parallel_ = true;
}

bool ParallelPort::chip_drives() const {
    return pins_.enable && pins_.rw && chip_.running();
}

void ParallelPort::check_time(const char* what, Nanoseconds since, Nanoseconds time,
                              Nanoseconds least) {
    if (time - since < least && chip_.config_.timing && chip_.running()) {
        chip_.log_.report(BreachKind::pin_timing, time, "{} was {} ns, and needs {} ns", what,
                          time - since, least);
    }
}

// Pins that change together are taken in the order that makes a setup or hold time zero.
void ParallelPort::set_pins(const ParallelPins& pins, Nanoseconds time) {
    const auto contended = [&] { return chip_drives() && (pins_.driven & wired_) != 0; };
    const bool was_contended = contended();
    if (pins_.enable && !pins.enable) {
        lower_enable(time);
    }
    change_control(pins, time);
    change_data(pins, time);
    if (!pins_.enable && pins.enable) {
        raise_enable(time);
    }
    if (contended() && !was_contended) {
        chip_.log_.report(BreachKind::contention, time,
                          "the host drives data lines 0x{:02X} during a read",
                          pins_.driven & wired_);
    }
}

void ParallelPort::change_control(const ParallelPins& pins, Nanoseconds time) {
    if (pins.rs == pins_.rs && pins.rw == pins_.rw) {
        return;
    }
    if (pins_.enable && chip_.running()) {
        chip_.log_.report(BreachKind::pin_timing, time, "RS or R/W changed while E was high");
    }
    check_time("RS and R/W hold", fell_at_, time, address_hold);
    pins_.rs = pins.rs;
    pins_.rw = pins.rw;
    control_changed_at_ = time;
}

void ParallelPort::change_data(const ParallelPins& pins, Nanoseconds time) {
    const unsigned turned = pins.driven ^ pins_.driven;
    const unsigned changed = (turned | ((pins.data ^ pins_.data) & pins.driven)) & wired_;
    pins_.data = pins.data;
    pins_.driven = pins.driven;
    if (changed != 0) {
        check_time(last_cycle_read_ ? "the turn of the bus after a read" : "data hold", fell_at_,
                   time, data_hold);
        data_changed_at_ = time;
    }
}

void ParallelPort::raise_enable(Nanoseconds time) {
    check_time("E cycle", rose_at_, time, enable_cycle);
    check_time("RS and R/W setup", control_changed_at_, time, address_setup);
    pins_.enable = true;
    rose_at_ = time;
    last_cycle_read_ = pins_.rw;
    if (chip_.check_running(time) && pins_.rw) {
        answer_read(time);
    }
}

void ParallelPort::lower_enable(Nanoseconds time) {
    check_time("E pulse", rose_at_, time, last_cycle_read_ ? read_pulse : write_pulse);
    pins_.enable = false;
    fell_at_ = time;
    if (chip_.running() && !pins_.rw) {
        check_time("data setup", data_changed_at_, time, data_setup);
        take_write(time);
    }
}

// In 4-bit mode reads and writes share one flip-flop that says which nibble is next.
bool ParallelPort::begins_byte(Nanoseconds time) {
    Decoder& decoder = chip_.state_.decoder;
    decoder.low_nibble_next = !decoder.low_nibble_next;
    if (decoder.low_nibble_next) {
        decoder.is_data = pins_.rs;
        decoder.is_read = pins_.rw;
    } else if (decoder.is_data != pins_.rs || decoder.is_read != pins_.rw) {
        chip_.log_.report(BreachKind::framing, time, "RS or R/W differs between two nibbles");
    }
    return decoder.low_nibble_next;
}

void ParallelPort::answer_read(Nanoseconds time) {
    const auto fetch = [&] { return pins_.rs ? chip_.read_data(time) : chip_.read_status(time); };
    Decoder& decoder = chip_.state_.decoder;
    if (chip_.state_.modes.eight_bit) {
        decoder.low_nibble_next = false;
        output_ = fetch();
    } else if (begins_byte(time)) {
        decoder.latch = fetch();
        output_ = decoder.latch | 0x0F;
    } else {
        output_ = decoder.latch << 4 | 0x0F;
    }
}

void ParallelPort::take_write(Nanoseconds time) {
    const bool eight_bit = chip_.state_.modes.eight_bit;
    const unsigned floating = ~pins_.driven & wired_ & (eight_bit ? 0xFF : 0xF0);
    if (floating != 0) {
        chip_.log_.report(BreachKind::undefined_bits, time,
                          "data lines 0x{:02X} are not driven during a write", floating);
    }
    const unsigned unwired = chip_.config_.unwired_high ? ~wired_ : 0;
    const std::uint8_t levels = ((pins_.data | ~pins_.driven) & wired_) | unwired;

    Decoder& decoder = chip_.state_.decoder;
    if (eight_bit) {
        decoder.low_nibble_next = false;
        take_whole_byte(levels, time);
    } else if (begins_byte(time)) {
        if (chip_.config_.timing && chip_.config_.host_polls && chip_.pacing_.busy(time)) {
            chip_.log_.report(BreachKind::busy, time, "a nibble came while the chip was busy");
        }
        decoder.latch = levels;
    } else {
        deliver((decoder.latch & 0xF0) | levels >> 4, time);
    }
}

void ParallelPort::take_whole_byte(std::uint8_t value, Nanoseconds time) {
    if (wired_ != 0xFF) {
        // A Function Set is the only way into 4-bit mode, so it is no breach.
        if (!pins_.rs && (value & 0xE0) == 0x20) {
            chip_.take_instruction(value, Arrival::lone_nibble, time);
            return;
        }
        chip_.log_.report(BreachKind::undefined_bits, time,
                          "the chip is in 8-bit mode, but DB0-DB3 are not wired");
    }
    deliver(value, time);
}

void ParallelPort::deliver(std::uint8_t value, Nanoseconds time) {
    if (pins_.rs) {
        chip_.write_data(value, time);
    } else {
        chip_.write_instruction(value, time);
    }
}

std::uint8_t ParallelPort::sample(Nanoseconds time) {
    const std::uint8_t host = pins_.data | ~pins_.driven;
    if (!chip_drives()) {
        return host;
    }
    check_time("the wait for read data", rose_at_, time, data_delay);
    return host & (output_ | ~wired_);
}

void ParallelPort::write_cycle(bool rs, std::uint8_t data, Nanoseconds start) {
    ParallelPins pins{.rs = rs, .data = data};
    set_pins(pins, start);
    pins.enable = true;
    set_pins(pins, start + cycle_rise);
    pins.enable = false;
    set_pins(pins, start + cycle_fall);
}

std::uint8_t ParallelPort::read_cycle(bool rs, Nanoseconds start) {
    ParallelPins pins{.rs = rs, .rw = true, .driven = 0};
    set_pins(pins, start);
    pins.enable = true;
    set_pins(pins, start + cycle_rise);
    const std::uint8_t levels = sample(start + cycle_fall);
    pins.enable = false;
    set_pins(pins, start + cycle_fall);
    return levels & wired_;
}

}  // namespace st7920::model
