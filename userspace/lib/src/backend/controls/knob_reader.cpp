// SPDX-License-Identifier: MIT
#include "backend/controls/knob_reader.hpp"

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include <cerrno>

#include <st7920/error.hpp>

namespace st7920 {

KnobReader::KnobReader()
    : ready_(epoll_create1(EPOLL_CLOEXEC)), timer_(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC)) {
    watch(timer_.get());
}

void KnobReader::watch(int source) {
    epoll_event wanted = {EPOLLIN, {}};
    if (source < 0 || !ready_ || epoll_ctl(ready_.get(), EPOLL_CTL_ADD, source, &wanted) < 0) {
        throw_system_error(errno, "cannot watch the knob", "close some files");
    }
}

void KnobReader::forget(int source) {
    epoll_ctl(ready_.get(), EPOLL_CTL_DEL, source, nullptr);
}

std::optional<KnobEvent> KnobReader::next() {
    Clock::time_point due = collect();
    std::optional<KnobEvent> event;
    if (!events.empty()) {
        event = events.front();
        events.pop_front();
    }
    due = events.empty() ? due : Clock::now();
    // All zeros stop the timer. Either way, that it has rung is forgotten.
    itimerspec alarm{};
    if (due != Clock::time_point::max()) {
        const std::chrono::nanoseconds moment = due.time_since_epoch();
        alarm.it_value.tv_sec = static_cast<time_t>(moment / std::chrono::seconds(1));
        alarm.it_value.tv_nsec = static_cast<long>((moment % std::chrono::seconds(1)).count());
    }
    timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME, &alarm, nullptr);
    return event;
}

}  // namespace st7920
