// SPDX-License-Identifier: MIT
// The transport of gpio:, on lines that this process moves one by one.
#include <fmt/core.h>

#include "backend/transport/gpio_chip.hpp"
#include "backend/transport/gpio_lines.hpp"
#include "backend/transport/transport.hpp"

namespace st7920 {
namespace {

std::chrono::nanoseconds clock_time(unsigned half_periods, std::uint32_t hz) {
    return std::chrono::nanoseconds(DIV_ROUND_UP(half_periods * 500'000'000LL, hz));
}

class GpioSerialConnection : public SerialConnection {
public:
    explicit GpioSerialConnection(const GpioSerialSpec& spec)
        : SerialConnection(spec.max_hz),
          reset_(spec.chip, spec.reset, true),
          sclk_(spec.chip, {spec.sclk}, false),
          sid_(spec.chip, {spec.sid}, false),
          cs_(spec.chip, spec.cs, false) {}

    void set_reset(bool asserted) override { reset_.drive(!asserted); }

private:
    // A process cannot make a slow clock without spinning. So each byte goes at full speed, after
    // a pause that makes it end no sooner than it would have at its transfer's clock.
    void send_message(const st7920_serial_message& message) override {
        sclk_.drive(0);
        cs_.drive(false);
        pause(half_period_);
        cs_.drive(true);
        const u8* byte = message.bytes;
        for (const st7920_serial_transfer& transfer : std::span(message.transfers, message.count)) {
            const auto idle = clock_time(16, transfer.hz) - 16 * half_period_;
            for (unsigned left = transfer.length; left > 0; --left) {
                pause(idle);
                shift_out(*byte++);
            }
            pause(std::chrono::microseconds(transfer.delay_us));
        }
        pause(half_period_);
        cs_.drive(false);
    }

    void shift_out(u8 byte) {
        for (int bit = 7; bit >= 0; --bit) {
            sid_.drive(byte >> bit & 1);
            pause(half_period_);
            sclk_.drive(1);
            pause(half_period_);
            sclk_.drive(0);
        }
    }

    const std::chrono::nanoseconds half_period_ = clock_time(1, max_hz());
    OptionalLine reset_;
    Lines sclk_;
    Lines sid_;
    OptionalLine cs_;
};

class GpioParallelConnection : public ParallelConnection {
public:
    GpioParallelConnection(const GpioParallelSpec& spec, const st7920_info& panel)
        : ParallelConnection(panel),
          reset_(spec.chip, spec.reset, true),
          e_(spec.chip, {spec.e}, false),
          rw_(spec.chip, spec.rw, false),
          rs_(spec.chip, {spec.rs}, false),
          data_(spec.chip, spec.data, false) {
        take_over();
    }

    void set_reset(bool asserted) override { reset_.drive(!asserted); }

private:
    void drive(bool rs, std::uint8_t data) override {
        rw_.drive(false);
        rs_.drive(rs ? 1 : 0);
        data_.drive(data);
    }

    void listen(bool rs) override {
        data_.release();
        rs_.drive(rs ? 1 : 0);
        rw_.drive(true);
    }

    std::uint8_t sample() override { return data_.read(); }
    void enable(bool high) override { e_.drive(high ? 1 : 0); }

    // Claimed in this order: a killed command may have left the chip driving the data lines.
    OptionalLine reset_;
    Lines e_;
    OptionalLine rw_;
    Lines rs_;
    Lines data_;
};

// Panels may share every line but the one that tells a chip to listen.
std::string gpio_state_name(const std::string& chip, unsigned strobe) {
    return fmt::format("{}-{}", device_name(chip, "'gpiodetect' lists the GPIO chips"), strobe);
}

template <typename GpioSpec>
GpioSpec with_chip_found(GpioSpec spec) {
    spec.chip = find_gpio_chip(spec.chip);
    return spec;
}

}  // namespace

Transport make_transport(const GpioSerialSpec& given) {
    const GpioSerialSpec spec = with_chip_found(given);
    return {.state_file = gpio_state_name(spec.chip, spec.sclk),
            .wiring = Wiring{.max_hz = spec.max_hz, .has_reset = spec.reset.has_value()},
            .connect = [spec](const PanelState&) {
                return std::make_unique<GpioSerialConnection>(spec);
            }};
}

Transport make_transport(const GpioParallelSpec& given) {
    const GpioParallelSpec spec = with_chip_found(given);
    return {.state_file = gpio_state_name(spec.chip, spec.e),
            .wiring = Wiring{.bus = spec.data.size() == 8 ? Bus::parallel_8 : Bus::parallel_4,
                             .has_reset = spec.reset.has_value(),
                             .can_read = spec.rw.has_value()},
            .connect = [spec](const PanelState& state) {
                return std::make_unique<GpioParallelConnection>(spec, state.screen.info);
            }};
}

}  // namespace st7920
