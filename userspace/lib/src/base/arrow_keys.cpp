// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <poll.h>
#include <termios.h>

#include <cerrno>

#include <st7920/knob.hpp>

#include "base/descriptor.hpp"

namespace st7920 {
namespace {

// The rest of a key's sequence follows its Escape within this, even over a network.
constexpr int sequence_ms = 50;
constexpr int no_byte = -1;
constexpr int escape_key = 0x1b;

// A job in the background would be stopped if it touched its terminal.
bool is_usable_terminal(const Descriptor& terminal) {
    const pid_t foreground = tcgetpgrp(terminal.get());
    return isatty(terminal.get()) != 0 && (foreground <= 0 || foreground == getpgrp());
}

}  // namespace

struct __attribute__((visibility("hidden"))) ArrowKeys::Terminal {
    // A terminal that has hung up gives Escape, so that nobody waits for it.
    [[nodiscard]] int next_byte(int patience_ms) const {
        pollfd readable = {descriptor.get(), POLLIN, 0};
        unsigned char byte = 0;
        if (poll(&readable, 1, patience_ms) <= 0) {
            return no_byte;
        }
        return read(descriptor.get(), &byte, 1) == 1 ? byte : escape_key;
    }

    Descriptor descriptor;
    std::optional<termios> before = {};
};

ArrowKeys::ArrowKeys(Source source) {
    Descriptor found(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0));
    if (source == Source::any_terminal && isatty(found.get()) == 0) {
        found = Descriptor(open("/dev/tty", O_RDONLY | O_CLOEXEC));
    }
    if (is_usable_terminal(found)) {
        terminal_ = std::make_unique<Terminal>(Terminal{std::move(found)});
    }
}

ArrowKeys::~ArrowKeys() {
    if (terminal_ && terminal_->before) {
        tcsetattr(descriptor(), TCSANOW, &*terminal_->before);
    }
}

void ArrowKeys::forget() const {
    tcflush(descriptor(), TCIFLUSH);
}

void ArrowKeys::listen() {
    if (termios modes{}; terminal_ && !terminal_->before && tcgetattr(descriptor(), &modes) == 0) {
        terminal_->before = modes;
        modes.c_lflag &= ~(ICANON | ECHO);
        modes.c_cc[VMIN] = 1;
        modes.c_cc[VTIME] = 0;
        tcsetattr(descriptor(), TCSANOW, &modes);
    }
}

int ArrowKeys::descriptor() const {
    return terminal_ ? terminal_->descriptor.get() : -1;
}

std::optional<KnobEvent> ArrowKeys::next(bool up_is_clockwise) {
    using enum KnobEvent::Kind;
    const auto now = std::chrono::steady_clock::now();
    for (int byte = 0; terminal_ && (byte = terminal_->next_byte(0)) != no_byte;) {
        if (byte == '\n' || byte == '\r') {
            return KnobEvent{press, 0, now};
        }
        if (byte != escape_key) {
            continue;
        }
        byte = terminal_->next_byte(sequence_ms);
        if (byte != '[' && byte != 'O') {
            return KnobEvent{hold, 0, now};
        }
        // A sequence's parameters come before its letter.
        do {
            byte = terminal_->next_byte(sequence_ms);
        } while (byte >= '0' && byte < '@');
        const int up = up_is_clockwise ? 1 : -1;
        if (byte >= 'A' && byte <= 'D') {
            return KnobEvent{turn,
                             byte == 'A'   ? up
                             : byte == 'B' ? -up
                             : byte == 'C' ? 1
                                           : -1,
                             now};
        }
    }
    return std::nullopt;
}

}  // namespace st7920
