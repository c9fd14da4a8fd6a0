// SPDX-License-Identifier: MIT
#pragma once

#include <poll.h>

#include <csignal>
#include <span>

namespace st7920 {

/// These cannot wait: if one is blocked when it comes, the process is killed.
inline bool is_fault_signal(int signal) {
    return signal == SIGSEGV || signal == SIGBUS || signal == SIGFPE || signal == SIGILL ||
           signal == SIGTRAP || signal == SIGSYS;
}

/// While one of these lives, this thread takes no other signal.
class SignalBlock {
public:
    SignalBlock() {
        static const sigset_t blocked = [] {
            sigset_t set;
            sigfillset(&set);
            for (int signal = 1; signal < NSIG; ++signal) {
                if (is_fault_signal(signal)) {
                    sigdelset(&set, signal);
                }
            }
            return set;
        }();
        pthread_sigmask(SIG_BLOCK, &blocked, &before_);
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
            if (has_handler(signal) && !is_fault_signal(signal)) {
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
