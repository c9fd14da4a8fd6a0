// SPDX-License-Identifier: MIT
#pragma once

#include <sys/signalfd.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include <st7920/error.hpp>

namespace st7920::ctl {

/// Puts off Ctrl-C and its kin until this object ends, for a command with something to undo first.
class Interruption {
public:
    Interruption() {
        sigset_t held;
        sigemptyset(&held);
        for (const int signal : {SIGHUP, SIGINT, SIGPIPE, SIGTERM}) {
            sigaddset(&held, signal);
        }
        descriptor_ = signalfd(-1, &held, SFD_CLOEXEC);
        if (descriptor_ < 0) {
            throw_system_error(errno, "cannot watch for signals");
        }
        sigprocmask(SIG_BLOCK, &held, &before_);
    }

    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;

    ~Interruption() {
        close(descriptor_);
        sigprocmask(SIG_SETMASK, &before_, nullptr);
    }

    /// Becomes readable when a signal is waiting.
    [[nodiscard]] int descriptor() const { return descriptor_; }

private:
    int descriptor_;
    sigset_t before_{};
};

}  // namespace st7920::ctl
