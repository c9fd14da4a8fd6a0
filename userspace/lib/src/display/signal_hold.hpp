// SPDX-License-Identifier: MIT
#pragma once

#include <poll.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <initializer_list>
#include <span>

namespace st7920 {

/// These cannot wait: if one is blocked when it comes, the process is killed.
inline constexpr std::array fault_signals = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};

/// While one of these lives, this thread takes none of these signals, or by default no other.
class SignalBlock {
public:
    explicit SignalBlock(std::initializer_list<int> signals) {
        sigset_t set;
        sigemptyset(&set);
        for (const int signal : signals) {
            sigaddset(&set, signal);
        }
        pthread_sigmask(SIG_BLOCK, &set, &before_);
    }

    SignalBlock() {
        sigset_t set;
        sigfillset(&set);
        for (const int signal : fault_signals) {
            sigdelset(&set, signal);
        }
        pthread_sigmask(SIG_BLOCK, &set, &before_);
    }

    /// Whether that signal has come, and would have been taken but for this.
    [[nodiscard]] bool holds_back(int signal) const {
        sigset_t pending;
        return sigpending(&pending) == 0 && sigismember(&pending, signal) == 1 &&
               sigismember(&before_, signal) == 0;
    }

    SignalBlock(const SignalBlock&) = delete;
    SignalBlock& operator=(const SignalBlock&) = delete;
    ~SignalBlock() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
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
    static bool has_handler(int signal) {
        struct sigaction action {};
        return sigaction(signal, nullptr, &action) == 0 && action.sa_handler != SIG_DFL &&
               action.sa_handler != SIG_IGN;
    }

    static inline thread_local const SignalHold* outermost_ = nullptr;
    sigset_t before_{};
};

}  // namespace st7920
