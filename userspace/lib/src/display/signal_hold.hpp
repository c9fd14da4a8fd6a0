// SPDX-License-Identifier: MIT
#pragma once

#include <poll.h>
#include <sys/signalfd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <span>

#include "base/descriptor.hpp"

namespace st7920 {

/// These cannot wait: if one is blocked when it comes, the process is killed.
inline constexpr std::array fault_signals = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
inline constexpr std::array ending_signals = {SIGINT, SIGTERM};

inline bool has_handler(int signal) {
    struct sigaction action {};
    return sigaction(signal, nullptr, &action) == 0 && action.sa_handler != SIG_DFL &&
           action.sa_handler != SIG_IGN;
}

/// While one of these lives, this thread takes none of its signals.
class SignalBlock {
public:
    /// Every signal that can wait.
    static sigset_t all() {
        sigset_t set;
        sigfillset(&set);
        for (const int signal : fault_signals) {
            sigdelset(&set, signal);
        }
        return set;
    }

    /// `set`, with those that ask a program to end blocked only if it handles them.
    static sigset_t with_handled_endings(sigset_t set) {
        for (const int signal : ending_signals) {
            has_handler(signal) ? sigaddset(&set, signal) : sigdelset(&set, signal);
        }
        return set;
    }

    explicit SignalBlock(const sigset_t& set) { pthread_sigmask(SIG_BLOCK, &set, &before_); }

    /// Whether one of those has come, and would have been taken but for this.
    [[nodiscard]] bool holds_back_an_ending() const {
        sigset_t pending;
        sigpending(&pending);
        return std::ranges::any_of(ending_signals, [&](int signal) {
            return sigismember(&pending, signal) == 1 && sigismember(&before_, signal) == 0;
        });
    }

    SignalBlock(const SignalBlock&) = delete;
    SignalBlock& operator=(const SignalBlock&) = delete;
    ~SignalBlock() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

/// While one of these lives, a signal that would end the program waits, for a call with something
/// to undo first. Those that are handled, ignored or blocked are left alone.
class PostponedEndings {
public:
    PostponedEndings()
        : set_(unattended()), block_(set_), descriptor_(signalfd(-1, &set_, SFD_CLOEXEC)) {}

    /// Readable once one has come.
    [[nodiscard]] int descriptor() const { return descriptor_.get(); }

private:
    static sigset_t unattended() {
        sigset_t blocked;
        sigset_t set;
        pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
        sigemptyset(&set);
        for (const int signal : {SIGHUP, SIGINT, SIGTERM}) {
            if (struct sigaction action{}; sigaction(signal, nullptr, &action) == 0 &&
                                           action.sa_handler == SIG_DFL &&
                                           sigismember(&blocked, signal) == 0) {
                sigaddset(&set, signal);
            }
        }
        return set;
    }

    sigset_t set_;
    SignalBlock block_;
    Descriptor descriptor_;
};

/// While one of these lives, this thread runs signal handlers only within sleep(). So none can run
/// unnoticed just before it. Signals without a handler take effect at once, as ever.
class SignalHold {
public:
    SignalHold() {
        if (outermost_ != nullptr) {
            return;
        }
        sigset_t handled;
        sigemptyset(&handled);
        for (int signal = 1; signal < NSIG; ++signal) {
            if (has_handler(signal) && std::ranges::count(fault_signals, signal) == 0) {
                sigaddset(&handled, signal);
            }
        }
        pthread_sigmask(SIG_BLOCK, &handled, &before_);
        outermost_ = this;
    }

    SignalHold(const SignalHold&) = delete;
    SignalHold& operator=(const SignalHold&) = delete;

    ~SignalHold() {
        if (outermost_ == this) {
            outermost_ = nullptr;
            pthread_sigmask(SIG_SETMASK, &before_, nullptr);
        }
    }

    /// As ppoll(), but a signal comes before input, of which there may be no end.
    [[nodiscard]] int sleep(std::span<pollfd> fds, const timespec& timeout) const {
        const timespec none{};
        const int ready = ppoll(fds.data(), fds.size(), &timeout, &outermost_->before_);
        return ready > 0 && ppoll(nullptr, 0, &none, &outermost_->before_) < 0 ? -1 : ready;
    }

private:
    static inline thread_local const SignalHold* outermost_ = nullptr;
    sigset_t before_{};
};

}  // namespace st7920
