// SPDX-License-Identifier: MIT
// The signal for a child's end serves the threads as well.
#include "values/news.hpp"

#include <sys/epoll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include <st7920/error.hpp>

namespace st7920::panel::news {
namespace {

int all = -1;
int signals = -1;

}  // namespace

int descriptor() {
    if (all < 0) {
        sigset_t child;
        sigemptyset(&child);
        sigaddset(&child, SIGCHLD);
        std::signal(SIGCHLD, SIG_DFL);
        sigprocmask(SIG_BLOCK, &child, nullptr);
        all = epoll_create1(EPOLL_CLOEXEC);
        signals = signalfd(-1, &child, SFD_CLOEXEC | SFD_NONBLOCK);
        watch(signals);
    }
    return all;
}

void watch(int source) {
    epoll_event wanted = {EPOLLIN, {}};
    if (epoll_ctl(all, EPOLL_CTL_ADD, source, &wanted) < 0) {
        throw_system_error(errno, "cannot watch a command");
    }
}

void announce() {
    kill(getpid(), SIGCHLD);
}

void forget() {
    for (signalfd_siginfo signal{}; read(signals, &signal, sizeof signal) > 0;) {
    }
}

}  // namespace st7920::panel::news
