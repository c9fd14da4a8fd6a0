// SPDX-License-Identifier: MIT
#pragma once

#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <tuple>

#include <st7920/error.hpp>

namespace st7920::ctl {

/// Puts off Ctrl-C and its kin until this object ends, for a command with something to undo first.
class Interruption {
public:
    Interruption() {
        sigemptyset(&held_);
        for (const int signal : {SIGHUP, SIGINT, SIGPIPE, SIGTERM}) {
            // One that is ignored, as under nohup, stays so.
            if (struct sigaction action{};
                sigaction(signal, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) {
                sigaddset(&held_, signal);
            }
        }
        descriptor_ = signalfd(-1, &held_, SFD_CLOEXEC);
        if (descriptor_ < 0) {
            throw_system_error(errno, "cannot watch for signals");
        }
        sigprocmask(SIG_BLOCK, &held_, &before_);
    }

    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;

    ~Interruption() {
        close(descriptor_);
        sigprocmask(SIG_SETMASK, &before_, nullptr);
    }

    /// Becomes readable when a signal is waiting.
    [[nodiscard]] int descriptor() const { return descriptor_; }

    [[nodiscard]] bool has_come() const {
        pollfd signals = {descriptor_, POLLIN, 0};
        return poll(&signals, 1, 0) > 0;
    }

    /// Waits for one, which then has no other effect.
    [[nodiscard]] signalfd_siginfo take() const {
        signalfd_siginfo signal{};
        std::ignore = read(descriptor_, &signal, sizeof signal);
        return signal;
    }

    void hold_too(int signal) {
        sigaddset(&held_, signal);
        sigprocmask(SIG_BLOCK, &held_, nullptr);
        signalfd(descriptor_, &held_, 0);
    }

    /// For a child to start with.
    [[nodiscard]] const sigset_t& mask_before() const { return before_; }

private:
    sigset_t held_{};
    int descriptor_;
    sigset_t before_{};
};

}  // namespace st7920::ctl
