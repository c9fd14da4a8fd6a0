// SPDX-License-Identifier: MIT
#include "backend/transaction.hpp"

#include <utility>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

bool has_reset(const PanelState& state) {
    return (state.panel.shared.info.features & ST7920_FEATURE_RESET) != 0;
}

}  // namespace

Transaction::Transaction(StoredPanel& stored, FrontLine& line, const Transport& transport,
                         std::function<void()> when_saved)
    : stored_(stored),
      lock_(stored.lock()),
      state_(stored.read(lock_)),
      line_(line),
      transport_(transport),
      when_saved_(std::move(when_saved)),
      plan_(std::make_unique<st7920_plan>()) {
    line_.mend(lock_);
}

void Transaction::change(const st7920_scene& changes, std::optional<std::uint32_t> front_flags) {
    std::optional<FrontLine::Turn> turn = line_.own();
    if (!turn && !front_flags) {
        return apply_scene(state_.panel, changes);
    }
    // Before anything is stored: a command that cannot have the wires must change nothing.
    connection();
    if (!turn) {
        turn = line_.join(lock_, *front_flags);
    }
    apply_scene(state_.panel, turn->screen, changes);
    line_.store(lock_, *turn);
}

Connection& Transaction::connection() {
    if (!connection_) {
        connection_ = transport_.connect(state_);
    }
    return *connection_;
}

st7920_update Transaction::update_of(PanelState& state) {
    return {&state.sent, plan_.get(), has_reset(state), state.status.flags};
}

void Transaction::update(__u64 st7920_status::*counter) {
    st7920_image wanted;
    const std::optional<FrontLine::Turn> front = line_.first();
    st7920_screen_compose(front ? &front->screen : &state_.panel.shared, &wanted);
    st7920_update update = update_of(state_);
    const auto finish = [&](bool sent_all) {
        const bool again = st7920_update_finish(&update, sent_all, connection().faults());
        state_.status.flags = update.faults;
        return again;
    };
    while (st7920_update_start(&update, &wanted, &state_.panel.timing)) {
        // Before the first save: a command that cannot have the wires must change nothing.
        connection();
        save_as_cut_short();
        try {
            if (finish(send_plan())) {
                continue;
            }
        } catch (const Error& error) {
            finish(false);
            count_failure(error.error_number());
            throw;
        }
        state_.status.error = 0;
        if (counter != nullptr) {
            ++(state_.status.*counter);
        }
        break;
    }
    save(state_);
}

// The model is in the file too, so there the two always agree.
void Transaction::save_as_cut_short() {
    if (!state_.chip) {
        PanelState at_worst = state_;
        st7920_update update = update_of(at_worst);
        st7920_update_cut_short(&update);
        at_worst.status.flags = update.faults;
        save(at_worst);
    }
}

bool Transaction::send_plan() {
    Connection& bus = connection();
    if (plan_->was_cold) {
        if (has_reset(state_)) {
            bus.set_reset(true);
            bus.pause(std::chrono::microseconds(ST7920_RESET_PULSE_US));
            bus.set_reset(false);
        }
        bus.pause(std::chrono::milliseconds(ST7920_POWER_UP_MS));
    }
    const auto started = bus.now();
    const auto transfers = bus.transfers();
    if (!bus.send(*plan_, state_.panel.timing)) {
        return false;
    }
    state_.status.bytes += plan_->count;
    state_.status.transfers += bus.transfers() - transfers;
    state_.status.bus_ns += (bus.now() - started).count();
    return true;
}

int Transaction::read(const std::function<int(const st7920_reader&)>& operation) {
    update();
    st7920_sent sent = state_.sent;
    const st7920_reader reader = {connection().parallel(), &state_.panel.timing, &sent,
                                  plan_.get()};
    st7920_forget_all(&state_.sent);
    if (!state_.chip) {
        save(state_);
    }
    const int result = operation(reader);
    if (result < 0) {
        count_failure(-result);
    } else {
        state_.sent = sent;
    }
    update();
    return check_parallel(result);
}

void Transaction::count_failure(int error_number) {
    ++state_.status.errors;
    state_.status.error = error_number != 0 ? error_number : EIO;
    save(state_);
}

void Transaction::save(PanelState& state) {
    if (connection_) {
        state.chip = connection_->modelled_chip();
    }
    stored_.save(lock_, state);
    if (when_saved_) {
        std::exchange(when_saved_, {})();
    }
}

}  // namespace st7920
