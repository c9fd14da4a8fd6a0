// SPDX-License-Identifier: MIT
// An ST7920 and its glass, at the level of whole chip bytes. SerialPort and ParallelPort put
// pins in front of it.
//
//     Chip chip({.panel = {192, 32}, .timing = std::nullopt});
//     SerialPort port(chip, ChipSelect::tied_high);
//     port.send(bytes);
//     Glass glass = chip.glass();
//     for (const Breach& breach : chip.breaches().kept()) ...
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "model/breach.hpp"
#include "model/config.hpp"
#include "model/glass.hpp"
#include "model/instruction.hpp"
#include "model/pacing.hpp"
#include "model/state.hpp"

namespace st7920::model {

struct Traffic {
    std::uint64_t instructions = 0;
    std::uint64_t data_writes = 0;
    std::uint64_t data_reads = 0;
    std::uint64_t status_reads = 0;

    std::uint64_t chip_bytes() const { return instructions + data_writes; }
};

// What the glass did since Chip::watch_glass().
struct GlassHistory {
    std::uint64_t changes = 0;  // chip bytes and other events that changed at least one dot
    std::optional<Nanoseconds> changed_at;  // the last of them
    std::optional<Nanoseconds> matched_at;  // when it first equalled the awaited picture
};

struct StuckBits {
    Memory memory = Memory::gdram;
    std::uint8_t address = 0;  // X for GDRAM
    std::uint8_t row = 0;      // Y for GDRAM
    std::uint16_t mask = 1;
    bool level = false;
};

class Chip {
public:
    // Powered up at time 0. Throws std::invalid_argument for a panel that does not exist.
    explicit Chip(const Config& config = {});

    const Config& config() const { return config_; }
    // Takes effect from the next chip byte, for the gap before it too.
    void set_timing(const std::optional<Timing>& timing) { config_.timing = timing; }

    const State& state() const { return state_; }
    // Replaces the state behind the host's back, and forgets any wait in progress.
    void restore(const State& state, Nanoseconds time = 0);

    // Both pins may be set to the level that they already have. Either loses all RAM and modes.
    void set_power(bool on, Nanoseconds time);
    void set_reset(bool asserted, Nanoseconds time);
    bool running() const { return powered_ && !in_reset_; }

    // `time` is that of the byte's last bit.
    void write_instruction(std::uint8_t value, Nanoseconds time = 0);
    void write_data(std::uint8_t value, Nanoseconds time = 0);
    std::uint8_t read_data(Nanoseconds time = 0);
    // The busy flag in bit 7 and the address counter below it.
    std::uint8_t read_status(Nanoseconds time = 0);

    Glass glass(const View& view = {}) const { return render(state_, config_, view); }
    IconRow icons() const { return render_icons(state_, config_); }

    // Starts a new history. From now on the glass is drawn after every byte that may change it,
    // which costs a few microseconds each.
    void watch_glass(Nanoseconds now = 0, const std::optional<Glass>& awaited = std::nullopt,
                     const View& view = {});
    const GlassHistory& glass_history() const { return history_; }

    BreachLog& breaches() { return log_; }
    const BreachLog& breaches() const { return log_; }
    const Traffic& traffic() const { return traffic_; }
    // Called for each instruction and data byte; for a write, before its breaches are logged.
    void on_step(std::function<void(const Step&)> listener) { listener_ = std::move(listener); }

    // The flag reads as busy for ever, though the chip works.
    void set_busy_flag_stuck(bool stuck) { busy_flag_stuck_ = stuck; }
    void set_stuck_bits(const std::optional<StuckBits>& bits);

private:
    friend class SerialPort;
    friend class ParallelPort;

    struct Watch {
        View view;
        Glass shown;
        std::optional<Glass> awaited;
    };

    bool check_running(Nanoseconds time);
    void take_instruction(std::uint8_t value, Arrival arrival, Nanoseconds time);
    void begin_step(Operation operation, std::uint8_t value, Nanoseconds time);
    void end_step(const Modes& before, bool ram_changed, Nanoseconds time);
    void lose_state(Nanoseconds time);
    void apply_stuck_bits();
    void check_glass(Nanoseconds time);
    void check_garbage(Nanoseconds time);
    void update_history(Nanoseconds time);

    Config config_;
    State state_;
    BreachLog log_;
    Pacing pacing_;
    Traffic traffic_;
    std::function<void(const Step&)> listener_;

    bool parallel_ = false;  // the PSB pin
    bool powered_ = true;
    bool in_reset_ = false;
    Nanoseconds reset_since_ = long_ago;
    std::uint64_t restarts_ = 0;
    Modes checked_modes_;  // as check_glass() last saw them
    Garbage garbage_shown_;

    bool busy_flag_stuck_ = false;
    std::optional<StuckBits> stuck_bits_;

    std::optional<Watch> watch_;
    GlassHistory history_;
};

}  // namespace st7920::model
