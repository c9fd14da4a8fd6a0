// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>

#include <st7920/export.hpp>

namespace st7920 {

/// One thing that was done with the knob.
struct KnobEvent {
    /// A press counts when the button is let go. One that lasts for 0.7 s is a hold instead.
    enum class Kind : std::uint8_t { turn, press, hold };

    Kind kind = Kind::press;
    /// For a turn, 1 clockwise and -1 the other way. Otherwise 0.
    int clicks = 0;
    std::chrono::steady_clock::time_point time = {};
};

/// A terminal's keys in place of a knob: the arrows turn, Enter presses and Escape holds.
class ST7920_API ArrowKeys {
public:
    /// The second takes the program's own terminal if standard input is none.
    enum class Source : std::uint8_t { standard_input, any_terminal };

    explicit ArrowKeys(Source source = Source::standard_input);
    ~ArrowKeys();

    /// For Display::wait(). Negative if there is no terminal, or this is a job in its background.
    [[nodiscard]] int descriptor() const;
    /// Drops what has been typed so far.
    void forget() const;
    /// From now until this ends, the terminal passes each key on at once, and echoes none.
    void listen();
    /// Right is clockwise, and so is down, as in a list, or else up. A terminal that has hung up
    /// gives a hold every time.
    std::optional<KnobEvent> next(bool up_is_clockwise = false);

private:
    struct Terminal;
    std::unique_ptr<Terminal> terminal_;
};

}  // namespace st7920
