// SPDX-License-Identifier: MIT
#include "model/chip.hpp"

#include "model/executor.hpp"

namespace st7920::model {
namespace {

constexpr Nanoseconds least_reset_pulse = 10 * microsecond;

constexpr bool graphics_without_display(const Modes& modes) {
    return modes.graphics && !modes.display;
}

}  // namespace

Chip::Chip(const Config& config)
    : config_(config), state_(power_up_state(config.seed)), log_(config.breaches_kept) {
    validate(config.panel);
    pacing_.start(0);
}

void Chip::restore(const State& state, Nanoseconds time) {
    state_ = state;
    pacing_ = {};
    apply_stuck_bits();
    checked_modes_ = state_.modes;
    garbage_shown_ = visible_garbage(state_, config_);
    update_history(time);
}

void Chip::set_power(bool on, Nanoseconds time) {
    if (on == powered_) {
        return;
    }
    powered_ = on;
    if (on) {
        pacing_.start(time);
    } else {
        lose_state(time);
    }
}

void Chip::set_reset(bool asserted, Nanoseconds time) {
    if (asserted == in_reset_) {
        return;
    }
    in_reset_ = asserted;
    if (asserted) {
        reset_since_ = time;
        lose_state(time);
        return;
    }
    if (config_.timing && powered_ && time - reset_since_ < least_reset_pulse) {
        log_.report(BreachKind::reset_pulse, time, "reset was low for {} ns, and needs {} ns",
                    time - reset_since_, least_reset_pulse);
    }
    pacing_.start(time);
}

void Chip::lose_state(Nanoseconds time) {
    restore(power_up_state(config_.seed + ++restarts_), time);
}

bool Chip::check_running(Nanoseconds time) {
    if (!running()) {
        log_.report(BreachKind::not_running, time, "bus traffic while the chip {}",
                    powered_ ? "is held in reset" : "has no power");
    }
    return running();
}

void Chip::begin_step(Operation operation, std::uint8_t value, Nanoseconds time) {
    if (listener_) {
        listener_({time, operation, value, state_.counter});
    }
    pacing_.admit(operation, time, state_, config_, log_);
}

void Chip::end_step(const Modes& before, bool ram_changed, Nanoseconds time) {
    const Modes& modes = state_.modes;
    if (ram_changed) {
        apply_stuck_bits();
    }
    if (modes != before || ram_changed || modes.cursor || modes.blink) {
        update_history(time);
    }
}

void Chip::write_instruction(std::uint8_t value, Nanoseconds time) {
    take_instruction(value, parallel_ ? Arrival::parallel : Arrival::serial, time);
}

void Chip::take_instruction(std::uint8_t value, Arrival arrival, Nanoseconds time) {
    if (!check_running(time)) {
        return;
    }
    const Modes before = state_.modes;
    const Operation operation = decode(value, state_, config_.revision);
    ++traffic_.instructions;
    begin_step(operation, value, time);
    Executor(state_, config_, log_, time).instruction(operation, value, arrival);
    end_step(before, operation == Operation::clear, time);
    // Unwired lines may turn graphics on. The host has its next whole byte to undo that.
    if (arrival != Arrival::lone_nibble) {
        check_glass(time);
    }
}

void Chip::write_data(std::uint8_t value, Nanoseconds time) {
    if (!check_running(time)) {
        return;
    }
    const Modes before = state_.modes;
    ++traffic_.data_writes;
    begin_step(Operation::write_data, value, time);
    end_step(before, Executor(state_, config_, log_, time).write(value), time);
    check_glass(time);
}

std::uint8_t Chip::read_data(Nanoseconds time) {
    if (!check_running(time)) {
        return 0xFF;
    }
    const Modes before = state_.modes;
    const Counter counter = state_.counter;
    ++traffic_.data_reads;
    pacing_.admit(Operation::read_data, time, state_, config_, log_);
    const std::uint8_t value = Executor(state_, config_, log_, time).read();
    end_step(before, false, time);
    check_glass(time);
    if (listener_) {
        listener_({time, Operation::read_data, value, counter});
    }
    return value;
}

std::uint8_t Chip::read_status(Nanoseconds time) {
    if (!check_running(time)) {
        return 0xFF;
    }
    ++traffic_.status_reads;
    const Counter& counter = state_.counter;
    const bool busy = busy_flag_stuck_ || (config_.timing && pacing_.busy(time));
    return (busy ? 0x80 : 0) | (counter.x_next ? counter.pending_row : counter.address);
}

void Chip::set_stuck_bits(const std::optional<StuckBits>& bits) {
    stuck_bits_ = bits;
    apply_stuck_bits();
}

void Chip::apply_stuck_bits() {
    if (stuck_bits_) {
        const StuckBits& stuck = *stuck_bits_;
        std::uint16_t& word = word_at(state_.ram, stuck.memory, stuck.address, stuck.row);
        word = stuck.level ? word | stuck.mask : word & ~stuck.mask;
    }
}

void Chip::check_glass(Nanoseconds time) {
    const Modes& modes = state_.modes;
    const Modes before = std::exchange(checked_modes_, modes);
    if (graphics_without_display(modes) && !graphics_without_display(before)) {
        log_.report(BreachKind::unknown_behaviour, time,
                    "whether graphics show with G=1 and D=0 is unknown");
    }
    // Data can uncover garbage only by naming a CGRAM glyph, which takes a whole DDRAM word.
    const bool text_word_done =
        state_.counter.memory == Memory::ddram && !state_.counter.low_byte_next;
    if (modes != before || text_word_done) {
        check_garbage(time);
    }
}

void Chip::check_garbage(Nanoseconds time) {
    const Garbage before = std::exchange(garbage_shown_, visible_garbage(state_, config_));
    const auto check = [&](Memory memory, bool Garbage::*shown) {
        if (garbage_shown_.*shown && !(before.*shown)) {
            log_.report(BreachKind::garbage_visible, time,
                        "{} is shown but was not written since power-up or reset", name(memory));
        }
    };
    check(Memory::ddram, &Garbage::ddram);
    check(Memory::cgram, &Garbage::cgram);
    check(Memory::gdram, &Garbage::gdram);
    check(Memory::icons, &Garbage::icons);
}

void Chip::watch_glass(Nanoseconds now, const std::optional<Glass>& awaited, const View& view) {
    watch_ = Watch{view, glass(view), awaited};
    history_ = {};
    if (watch_->shown == awaited) {
        history_.matched_at = now;
    }
}

void Chip::update_history(Nanoseconds time) {
    if (!watch_) {
        return;
    }
    const Glass shown = glass(watch_->view);
    if (shown == watch_->shown) {
        return;
    }
    watch_->shown = shown;
    ++history_.changes;
    history_.changed_at = time;
    if (!history_.matched_at && shown == watch_->awaited) {
        history_.matched_at = time;
    }
}

}  // namespace st7920::model
