// SPDX-License-Identifier: MIT
#pragma once

#include <pthread.h>
#include <sched.h>

#include <chrono>
#include <csignal>
#include <thread>

namespace st7920::ctl {

/// Keeps a processor busy for as long as it lives, which brings the board to its full clock.
///
/// A Raspberry Pi 0 to 4 makes its SPI clock by dividing the core clock, which the firmware raises
/// and lowers with the processor's. That in turn follows the load of the busiest processor. Unlike
/// a change of governor, a load needs no privilege and cannot outlive the program.
class FullClock {
public:
    FullClock() { std::this_thread::sleep_for(governor_delay); }

private:
    // Raspberry Pi OS's governor looks at the load every 100 ms, and must see one whole period.
    static constexpr std::chrono::milliseconds governor_delay{250};

    static void spin(const std::stop_token& stop) {
        // The thread that uses the bus decides when a signal takes effect.
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, nullptr);
        // This counts as load, yet gives way at once to the bus on a Pi with one processor.
        const sched_param no_priority{};
        pthread_setschedparam(pthread_self(), SCHED_IDLE, &no_priority);
        while (!stop.stop_requested()) {
        }
    }

    std::jthread spinner_{spin};
};

}  // namespace st7920::ctl
