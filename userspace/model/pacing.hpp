// SPDX-License-Identifier: MIT
// The time that the chip needs between chip bytes.
#pragma once

#include "model/breach.hpp"
#include "model/config.hpp"
#include "model/instruction.hpp"
#include "model/state.hpp"

namespace st7920::model {

class Pacing {
public:
    // The chip leaves reset at `time`.
    void start(Nanoseconds time);
    // Checks a chip byte against the one before it. `state` is the state that it meets.
    void admit(Operation operation, Nanoseconds time, const State& state, const Config& config,
               BreachLog& log);
    bool busy(Nanoseconds time) const { return time < busy_until_; }

private:
    struct InitWait {
        Nanoseconds length = 0;
        const char* after = "";
    };

    Nanoseconds gap_before(Operation next, const Timing& timing) const;

    Operation previous_ = Operation::undefined;
    Nanoseconds previous_time_ = long_ago;
    Nanoseconds busy_until_ = long_ago;
    Nanoseconds init_wait_start_ = long_ago;
    InitWait init_wait_;
};

}  // namespace st7920::model
