// SPDX-License-Identifier: MIT
#include "backend/transaction.hpp"

#include <st7920/error.hpp>

namespace st7920 {
namespace {

// The pause doubles, so a bus that stays broken is given up after a quarter of a second.
constexpr int max_attempts = 8;
constexpr std::chrono::milliseconds first_retry_pause(2);

bool has_reset(const PanelState& state) {
    return (state.screen.info.features & ST7920_FEATURE_RESET) != 0;
}

}  // namespace

void plan_update(st7920_plan& plan, st7920_sent& sent, const st7920_screen& screen) {
    st7920_image wanted;
    st7920_screen_compose(&screen, &wanted);
    st7920_plan_update(&plan, &sent, &wanted, &screen.timing);
}

Transaction::Transaction(StateFile::Lock lock, PanelState state, const Claim& claim)
    : lock_(std::move(lock)),
      state_(std::move(state)),
      claim_(claim),
      plan_(std::make_unique<st7920_plan>()) {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP}) {
        sigaddset(&held, signal);
    }
    pthread_sigmask(SIG_BLOCK, &held, &signals_before_);
}

Transaction::~Transaction() {
    // Whoever gets the lock next must find the lines free, even if a signal now ends this process.
    wires_.reset();
    { const StateFile::Lock released = std::move(lock_); }
    pthread_sigmask(SIG_SETMASK, &signals_before_, nullptr);
}

Wires& Transaction::wires() {
    if (!wires_) {
        wires_ = claim_(state_);
    }
    return *wires_;
}

void Transaction::update(__u64 st7920_status::*counter) {
    for (int attempt = 0;; ++attempt) {
        if (state_.sent.cold != 0 && has_reset(state_)) {
            st7920_sent_init(&state_.sent, &state_.screen.info);
        }
        st7920_sent after = state_.sent;
        plan_update(*plan_, after, state_.screen);
        if (plan_->count == 0) {
            break;
        }
        // Before the first save: a command that cannot have the wires must change nothing.
        wires();
        state_.sent = after;
        if (st7920_plan_failed(plan_.get(), &state_.sent) && has_reset(state_)) {
            st7920_sent_init(&state_.sent, &state_.screen.info);
        }
        save();
        try {
            send_plan();
        } catch (const Error& error) {
            count_failure(error.error_number());
            if (attempt + 1 == max_attempts) {
                throw;
            }
            wires().pause(first_retry_pause * (1 << attempt));
            continue;
        }
        state_.sent = after;
        state_.status.error = 0;
        if (counter != nullptr) {
            ++(state_.status.*counter);
        }
        break;
    }
    save();
}

void Transaction::send_plan() {
    Wires& bus = wires();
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
    bus.send(*plan_, state_.screen.timing);
    state_.status.bytes += plan_->count;
    state_.status.transfers += bus.transfers() - transfers;
    state_.status.bus_ns += (bus.now() - started).count();
}

int Transaction::read(const std::function<int(const st7920_reader&)>& operation) {
    update();
    st7920_sent sent = state_.sent;
    const st7920_reader reader = {wires().parallel(), &state_.screen.timing, &sent, plan_.get()};
    st7920_forget_all(&state_.sent);
    save();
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
    save();
}

void Transaction::save() {
    if (wires_) {
        state_.chip = wires_->modelled_chip();
    }
    if (const std::vector<std::uint8_t> bytes = encode_state(state_); bytes != lock_.read()) {
        lock_.replace(bytes);
    }
}

}  // namespace st7920
