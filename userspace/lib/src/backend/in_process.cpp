// SPDX-License-Identifier: MIT
#include "backend/in_process.hpp"

#include <algorithm>

#include <st7920/error.hpp>

#include "backend/rendering.hpp"

namespace st7920 {
namespace {

// How soon a waiting program notices that the repair is possible again.
constexpr std::chrono::seconds repair_recheck(1);

}  // namespace

DirectBackend::DirectBackend(StateFile file, const st7920_info& panel, Transaction::Claim claim)
    : file_(std::move(file)), info_(PanelState(panel).screen.info), claim_(std::move(claim)) {}

Transaction DirectBackend::begin() {
    StateFile::Lock lock = file_.lock();
    PanelState state = interpret(lock.read());
    return {std::move(lock), std::move(state), claim_};
}

st7920_screen DirectBackend::screen() {
    return load().screen;
}

st7920_status DirectBackend::status() {
    PanelState state = load();
    const auto plan = std::make_unique<st7920_plan>();
    plan_update(*plan, state.sent, state.screen);
    state.status.flags = (st7920_screen_is_blanked(&state.screen) ? ST7920_STATUS_BLANKED : 0) |
                         (plan->count != 0 ? ST7920_STATUS_PENDING : 0);
    return state.status;
}

Bitmap DirectBackend::glass() {
    return glass_of(screen());
}

void DirectBackend::commit(const Staging& staging) {
    Transaction transaction = begin();
    PanelState& state = transaction.state();
    staging.submit_to([&state](unsigned command, void* argument) {
        if (const int error = st7920_request(&state.screen, command, argument); error != 0) {
            throw_system_error(-error, "cannot change the panel");
        }
    });
    transaction.update(&st7920_status::frames);
}

Backend::Clock::time_point DirectBackend::repair_if_due() {
    if (const auto now = Clock::now(); now >= next_repair_) {
        next_repair_ = now + repair_recheck;
        try {
            repair(now);
        } catch (const Error&) {
            // The state holds the error, and what is still to be sent.
            repaired_until_.reset();
        }
    }
    return next_repair_;
}

void DirectBackend::repair(Clock::time_point now) {
    const PanelState seen = load();
    const u32 period_ms = seen.screen.modes.repair_ms;
    if (period_ms == 0 || st7920_screen_is_blanked(&seen.screen)) {
        repaired_until_.reset();
        return;
    }
    const auto slice = Clock::duration(std::chrono::milliseconds(period_ms)) / ST7920_REPAIR_SLICES;
    // A program that was busy for several slices catches up, so that the period holds.
    const Clock::time_point since = repaired_until_.value_or(now);
    const auto due = (now - since) / slice;
    if (due > 0) {
        Transaction transaction = begin();
        PanelState& state = transaction.state();
        for (auto left = std::min<std::int64_t>(due, ST7920_REPAIR_SLICES); left > 0; --left) {
            st7920_forget_slice(&state.sent);
            ++state.status.repairs;
        }
        transaction.update();
    }
    repaired_until_ = since + due * slice;
    next_repair_ = std::min(next_repair_, since + (due + 1) * slice);
}

void DirectBackend::refresh() {
    Transaction transaction = begin();
    st7920_forget_all(&transaction.state().sent);
    transaction.update();
}

void DirectBackend::reset() {
    Transaction transaction = begin();
    st7920_sent_init(&transaction.state().sent, &info_);
    transaction.update();
}

int DirectBackend::read_address() {
    return begin().read(
        [](const st7920_reader& reader) { return st7920_parallel_read_address(reader.bus); });
}

void DirectBackend::read_ram(st7920_ram_line& line) {
    begin().read([&line](const st7920_reader& reader) { return st7920_read_line(&reader, &line); });
}

struct st7920_selftest DirectBackend::self_test() {
    struct st7920_selftest result {};
    begin().read([&result](const st7920_reader& reader) {
        st7920_image scratch;
        return st7920_selftest(&reader, &scratch, &result);
    });
    return result;
}

}  // namespace st7920
