// SPDX-License-Identifier: MIT
// The transport of gpio:, on lines that this process moves one by one.
#include <fmt/core.h>

#include <list>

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
          reset_(spec.reset, true),
          sclk_(spec.sclk.chip, {spec.sclk.offset}, false),
          sid_(spec.sid.chip, {spec.sid.offset}, false),
          cs_(spec.cs, false) {}

    void set_reset(bool asserted) override { reset_.drive(!asserted); }

private:
    // A process cannot make a slow clock without spinning. So each byte goes at full speed, after
    // a pause that makes it end no sooner than it would have at its transfer's clock.
    bool send_message(const st7920_serial_message& message) override {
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
        return true;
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

// Like Lines, but on any chips. Neighbours on one chip still move together.
class DataLines {
public:
    explicit DataLines(const std::vector<GpioLine>& lines) {
        for (unsigned first = 0; first < lines.size();) {
            std::vector<unsigned> offsets;
            for (unsigned at = first; at < lines.size() && lines[at].chip == lines[first].chip;
                 ++at) {
                offsets.push_back(lines[at].offset);
            }
            runs_.emplace_back(lines[first].chip, offsets, first);
            first += offsets.size();
        }
    }

    void drive(unsigned levels) {
        for (Run& run : runs_) {
            run.lines.drive(levels >> run.first & run.mask);
        }
    }

    void release() {
        for (Run& run : runs_) {
            run.lines.release();
        }
    }

    [[nodiscard]] unsigned read() const {
        unsigned levels = 0;
        for (const Run& run : runs_) {
            levels |= run.lines.read() << run.first;
        }
        return levels;
    }

private:
    struct Run {
        Run(const std::string& chip, const std::vector<unsigned>& offsets, unsigned first_bit)
            : lines(chip, offsets, false), first(first_bit), mask((1U << offsets.size()) - 1) {}

        Lines lines;
        unsigned first;
        unsigned mask;
    };

    std::list<Run> runs_;
};

class GpioParallelConnection : public ParallelConnection {
public:
    GpioParallelConnection(const GpioParallelSpec& spec, const st7920_info& panel)
        : ParallelConnection(panel),
          reset_(spec.reset, true),
          e_(spec.e.chip, {spec.e.offset}, false),
          rw_(spec.rw, false),
          rs_(spec.rs.chip, {spec.rs.offset}, false),
          data_(spec.data) {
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
    DataLines data_;
};

// Panels may share every line but the one that tells a chip to listen.
std::string gpio_state_name(const GpioLine& strobe) {
    return fmt::format("{}-{}", device_name(strobe.chip, "'gpiodetect' lists the GPIO chips"),
                       strobe.offset);
}

void find_line(GpioLine& line, const std::string& chip) {
    line = find_gpio_line(line, chip);
}

void find_line(std::optional<GpioLine>& line, const std::string& chip) {
    if (line) {
        find_line(*line, chip);
    }
}

void find_lines(const std::string& chip, auto&... lines) {
    (find_line(lines, chip), ...);
}

}  // namespace

Transport make_transport(const GpioSerialSpec& given) {
    GpioSerialSpec spec = given;
    find_lines(spec.chip, spec.sclk, spec.sid, spec.cs, spec.reset);
    return {.state_file = gpio_state_name(spec.sclk),
            .wiring = Wiring{.max_hz = spec.max_hz, .has_reset = spec.reset.has_value()},
            .connect = [spec](const PanelState&) {
                return std::make_unique<GpioSerialConnection>(spec);
            }};
}

Transport make_transport(const GpioParallelSpec& given) {
    GpioParallelSpec spec = given;
    find_lines(spec.chip, spec.e, spec.rs, spec.rw, spec.reset);
    for (GpioLine& line : spec.data) {
        find_line(line, spec.chip);
    }
    return {.state_file = gpio_state_name(spec.e),
            .wiring = Wiring{.bus = spec.data.size() == 8 ? Bus::parallel_8 : Bus::parallel_4,
                             .has_reset = spec.reset.has_value(),
                             .can_read = spec.rw.has_value()},
            .connect = [spec](const PanelState& state) {
                return std::make_unique<GpioParallelConnection>(spec, state.panel.shared.info);
            }};
}

}  // namespace st7920
