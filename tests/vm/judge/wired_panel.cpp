// SPDX-License-Identifier: MIT
#include "wired_panel.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace st7920::judge {
namespace {

bool has(std::uint64_t mask, Wiring::Line line) {
    return line && ((mask >> *line) & 1U) != 0;
}

bool is_high(const testbus_pins& pins, Wiring::Line line) {
    return has(pins.levels, line);
}

// A pin that is not wired is neither high nor low.
bool is_low(const testbus_pins& pins, Wiring::Line line) {
    return has(~pins.levels, line);
}

}  // namespace

WiredPanel::WiredPanel(const model::Config& config, Wiring wiring)
    : wiring_(std::move(wiring)), chip_(config), powered_(!wiring_.vdd) {
    if (wiring_.data.empty()) {
        serial_.emplace(chip_,
                        wiring_.cs ? model::ChipSelect::driven : model::ChipSelect::tied_high);
    } else {
        parallel_.emplace(chip_, wiring_.data.size() == 8 ? model::DataLines::eight_bit
                                                          : model::DataLines::four_bit);
    }
    chip_.set_power(powered_, 0);
    chip_.watch_glass();
    chip_.on_step([this](const model::Step& step) {
        if (recording_) {
            recording_->steps.push_back(step);
            record_frame(step.time);
        }
    });
}

void WiredPanel::take(const testbus_event& event, std::span<const std::uint8_t> bytes,
                      std::uint64_t& levels) {
    if (event.board != wiring_.board) {
        return;
    }
    const auto time = static_cast<Nanoseconds>(event.time_ns);
    if (event.kind == TESTBUS_PINS) {
        take_pins(event.pins, time);
    } else if (event.kind == TESTBUS_SAMPLE) {
        levels |= sample(time);
    } else if (event.kind == TESTBUS_TRANSFER && event.transfer.bus == wiring_.spi_bus) {
        take_transfer(event.transfer, bytes, time);
    } else if (event.kind == TESTBUS_PWM && event.pwm.channel == wiring_.pwm_channel) {
        backlight_permille_ = event.pwm.high_permille;
    }
    record_frame(time);
}

void WiredPanel::take_pins(const testbus_pins& pins, Nanoseconds time) {
    if (wiring_.vdd && is_high(pins, wiring_.vdd) != powered_) {
        powered_ = !powered_;
        counts_.power_ups += powered_ ? 1 : 0;
        chip_.set_power(powered_, time);
    }
    if (is_low(pins, wiring_.reset) != in_reset_) {
        in_reset_ = !in_reset_;
        counts_.resets += in_reset_ ? 1 : 0;
        chip_.set_reset(in_reset_, time);
    }
    if (wiring_.backlight) {
        backlight_permille_ = is_high(pins, wiring_.backlight) ? 1000 : 0;
    }
    if (!serial_) {
        take_parallel_pins(pins, time);
        return;
    }
    if (wiring_.cs) {
        serial_->set_select(is_high(pins, wiring_.cs), time);
    }
    if (wiring_.sclk) {
        serial_->set_data(is_high(pins, wiring_.sid), time);
        serial_->set_clock(is_high(pins, wiring_.sclk), time);
    }
}

void WiredPanel::take_parallel_pins(const testbus_pins& pins, Nanoseconds time) {
    model::ParallelPins next{.rs = is_high(pins, wiring_.rs),
                             .rw = is_high(pins, wiring_.rw),
                             .enable = is_high(pins, wiring_.enable),
                             .driven = 0};
    std::size_t bit = first_data_bit();
    for (const unsigned line : wiring_.data) {
        next.data |= (is_high(pins, line) ? 1U : 0U) << bit;
        next.driven |= (has(pins.outputs, line) ? 1U : 0U) << bit;
        ++bit;
    }
    if (parallel_->pins().enable && !next.enable && !next.rw) {
        ++counts_.transfers;
    }
    parallel_->set_pins(next, time);
}

void WiredPanel::take_transfer(const testbus_transfer& transfer,
                               std::span<const std::uint8_t> bytes, Nanoseconds start) {
    if (transfer.mode != 0 && transfer.mode != 3) {
        chip_.breaches().report(model::BreachKind::pin_timing, start,
                                "SPI mode {} changes SID as SCLK rises", transfer.mode);
    }
    ++counts_.transfers;
    if (recording_) {
        recording_->highest_hz = std::max(recording_->highest_hz, transfer.hz);
    }
    record_frame(serial_->transfer(bytes, start, transfer.hz, transfer.clocks_per_byte));
}

std::uint64_t WiredPanel::sample(Nanoseconds time) {
    if (!parallel_) {
        return 0;
    }
    std::uint64_t data = parallel_->sample(time) >> first_data_bit();
    std::uint64_t levels = 0;
    for (const unsigned line : wiring_.data) {
        levels |= (data & 1U) << line;
        data >>= 1U;
    }
    return levels;
}

Appearance WiredPanel::appearance() const {
    return {chip_.glass(), backlight_permille_, powered_, chip_.state().modes.standby};
}

void WiredPanel::start_recording(Nanoseconds now) {
    recording_ = Recording{.frames = {{now, appearance()}}, .steps = {}};
}

Recording WiredPanel::stop_recording() {
    if (!recording_) {
        throw std::invalid_argument("not recording");
    }
    return *std::exchange(recording_, std::nullopt);
}

void WiredPanel::record_frame(Nanoseconds time) {
    if (!recording_) {
        return;
    }
    if (const Appearance now = appearance(); now != recording_->frames.back().appearance) {
        recording_->frames.push_back({time, now});
    }
}

}  // namespace st7920::judge
