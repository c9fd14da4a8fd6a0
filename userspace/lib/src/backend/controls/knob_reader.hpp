// SPDX-License-Identifier: MIT
#pragma once

#include <deque>
#include <optional>

#include <st7920/knob.hpp>

#include "backend/front_state.hpp"
#include "base/descriptor.hpp"

namespace st7920 {

/// One program's queue of what is done with a knob. It never waits.
class KnobReader {
public:
    using Clock = std::chrono::steady_clock;

    KnobReader();
    virtual ~KnobReader() = default;

    /// Stays the same, and is readable whenever next() has something to do.
    [[nodiscard]] int descriptor() const { return ready_.get(); }
    /// The knob belongs to the screen that shows. Throws Error if it cannot be had.
    virtual void follow(const FrontState& front) = 0;
    std::optional<KnobEvent> next();

protected:
    /// Adds to `events` what has come. Returns when to call it again, if nothing more comes.
    virtual Clock::time_point collect() = 0;
    /// Makes descriptor() readable whenever that one is.
    void watch(int source);
    void forget(int source);

    std::deque<KnobEvent> events;
    /// A forked child must leave alone what it shares with this process.
    const pid_t creator = getpid();

private:
    Descriptor ready_;  // an epoll
    Descriptor timer_;
};

}  // namespace st7920
