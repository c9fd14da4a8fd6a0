// SPDX-License-Identifier: MIT
// A modelled panel on the pins and buses of one of the test machine's boards.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bus/events.h"
#include "model/chip.hpp"
#include "model/parallel.hpp"
#include "model/serial.hpp"

namespace st7920::judge {

using model::Nanoseconds;

// The board's GPIO line for each pin that has one. Polarity is the hardware's own, so a wrong
// flag in a device tree shows.
struct Wiring {
    using Line = std::optional<unsigned>;

    unsigned board = 0;
    std::optional<unsigned> spi_bus;
    Line sclk, sid, cs;
    std::vector<unsigned> data;  // from DB0 or DB4; empty in serial mode
    Line enable, rs, rw;
    Line reset, vdd, backlight;
    std::optional<unsigned> pwm_channel;
};

// What someone who looks at the panel, with a meter on its supply, can tell.
struct Appearance {
    model::Glass glass;
    unsigned backlight_permille;
    bool powered;
    bool standby;

    bool operator==(const Appearance&) const = default;
};

struct Recording {
    struct Frame {
        Nanoseconds time;
        Appearance appearance;
    };

    std::vector<Frame> frames;
    std::vector<model::Step> steps;
    std::uint32_t highest_hz = 0;
};

struct WireCounts {
    std::uint64_t transfers = 0;  // SPI transfers, or write strobes
    std::uint64_t resets = 0;
    std::uint64_t power_ups = 0;
};

class WiredPanel {
public:
    WiredPanel(const model::Config& config, Wiring wiring);
    WiredPanel(const WiredPanel&) = delete;
    WiredPanel& operator=(const WiredPanel&) = delete;

    // Takes any event of any board. For a sample, the lines that the panel pulls high are added
    // to `levels`.
    void take(const testbus_event& event, std::span<const std::uint8_t> bytes,
              std::uint64_t& levels);

    model::Chip& chip() { return chip_; }
    const WireCounts& counts() const { return counts_; }
    Appearance appearance() const;

    void start_recording(Nanoseconds now);
    Recording stop_recording();
    // Adds a frame to the recording, if there is one and the panel looks different.
    void record_frame(Nanoseconds time);

private:
    void take_pins(const testbus_pins& pins, Nanoseconds time);
    void take_parallel_pins(const testbus_pins& pins, Nanoseconds time);
    void take_transfer(const testbus_transfer& transfer, std::span<const std::uint8_t> bytes,
                       Nanoseconds start);
    std::uint64_t sample(Nanoseconds time);
    std::size_t first_data_bit() const { return 8 - wiring_.data.size(); }

    Wiring wiring_;
    model::Chip chip_;
    std::optional<model::SerialPort> serial_;
    std::optional<model::ParallelPort> parallel_;
    bool powered_;
    bool in_reset_ = false;
    unsigned backlight_permille_ = 0;
    WireCounts counts_;
    std::optional<Recording> recording_;
};

}  // namespace st7920::judge
