// SPDX-License-Identifier: MIT
#include "backend/transport/connection.hpp"

#include <sys/prctl.h>

#include <algorithm>
#include <ctime>
#include <memory>
#include <thread>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

// Going to sleep and waking takes about this long.
constexpr std::chrono::microseconds longest_spin(8);

// An exception must not unwind through the core, which is C.
template <typename Call>
int as_errno(Call call) noexcept {
    try {
        return call();
    } catch (const Error& error) {
        return error.error_number() != 0 ? -error.error_number() : -EIO;
    } catch (const std::exception&) {
        return -EIO;
    }
}

// The time or the resolution of the clock that NTP leaves alone.
std::uint64_t raw_ns(int (*query)(clockid_t, timespec*)) {
    timespec time{};
    query(CLOCK_MONOTONIC_RAW, &time);
    return static_cast<std::uint64_t>(time.tv_sec) * ST7920_SECOND_NS + time.tv_nsec;
}

}  // namespace

std::chrono::nanoseconds Connection::now() const {
    return std::chrono::steady_clock::now().time_since_epoch();
}

void Connection::pause_until(std::chrono::nanoseconds moment) {
    for (auto left = moment - now(); left.count() > 0; left = moment - now()) {
        if (left > longest_spin) {
            // The usual slack of 50 us would nearly double each gap.
            const int slack = prctl(PR_GET_TIMERSLACK);
            prctl(PR_SET_TIMERSLACK, 1UL);
            std::this_thread::sleep_for(left);
            prctl(PR_SET_TIMERSLACK, static_cast<unsigned long>(std::max(slack, 0)));
        }
    }
}

unsigned SerialConnection::frame(st7920_serial_message& message, const st7920_plan& plan,
                                 unsigned first, const st7920_timing& timing) {
    st7920_serial_limits limits = {.min_hz = min_hz(),
                                   .max_hz = max_hz_,
                                   .max_transfer = max_transfer_,
                                   .max_message = ST7920_SERIAL_MAX_BYTES};
    for (;;) {
        const unsigned next =
            pacer_ ? st7920_pacer_frame(&*pacer_, &message, &plan, first, &timing, &limits)
                   : st7920_serial_frame(&message, &plan, first, &timing, &limits);
        const unsigned room = std::max<unsigned>(room_for(message), ST7920_SERIAL_OP_BYTES);
        if (room >= message.length) {
            return next;
        }
        limits.max_message = room;
    }
}

bool SerialConnection::send(const st7920_plan& plan, const st7920_timing& timing) {
    const auto message = std::make_unique<st7920_serial_message>();
    for (unsigned next = 0; next < plan.count;) {
        const unsigned end = frame(*message, plan, next, timing);
        const std::uint64_t start = raw_ns(clock_gettime);
        if (!send_message(*message)) {
            continue;
        }
        next = end;
        const std::uint64_t elapsed = raw_ns(clock_gettime) - start + raw_ns(clock_getres);
        transfers_ += message->count;
        if (pacer_ && st7920_pacer_too_fast(&*pacer_, message.get(), elapsed)) {
            return next == plan.count;
        }
    }
    return true;
}

const st7920_pin_ops ParallelConnection::pin_ops = {
    .drive =
        [](st7920_parallel* bus, bool rs, u8 data) {
            return as_errno([&] {
                owner(bus).drive(rs, data);
                return 0;
            });
        },
    .listen =
        [](st7920_parallel* bus, bool rs) {
            return as_errno([&] {
                owner(bus).listen(rs);
                return 0;
            });
        },
    .sample = [](st7920_parallel* bus) { return as_errno([&] { return owner(bus).sample(); }); },
    .enable =
        [](st7920_parallel* bus, bool high) {
            return as_errno([&] {
                owner(bus).enable(high);
                return 0;
            });
        },
    .wait = [](st7920_parallel* bus, u32 ns) { owner(bus).pause(std::chrono::nanoseconds(ns)); },
    .now = [](st7920_parallel* bus) { return static_cast<u64>(owner(bus).now().count()); },
};

ParallelConnection::ParallelConnection(const st7920_info& panel) {
    bus_.owner = this;
    bus_.pins = &pin_ops;
    bus_.narrow = panel.bus == ST7920_BUS_PARALLEL_4;
    bus_.can_read = (panel.features & ST7920_FEATURE_READ) != 0;
}

void ParallelConnection::take_over() {
    bus_.last_kind = ST7920_OP_BLIND;
    bus_.last_ns = now().count();
}

bool ParallelConnection::send(const st7920_plan& plan, const st7920_timing& timing) {
    check_parallel(st7920_parallel_send(&bus_, &plan, &timing));
    return true;
}

int check_parallel(int result) {
    if (result == -ETIMEDOUT) {
        throw_error("the busy flag is stuck", "check the supply and the wiring of R/W and DB7",
                    ETIMEDOUT);
    }
    if (result < 0) {
        throw_system_error(-result, "cannot use the parallel bus", "check the GPIO chip");
    }
    return result;
}

}  // namespace st7920
