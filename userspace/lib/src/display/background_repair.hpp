// SPDX-License-Identifier: MIT
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>

#include <unistd.h>

#include "display/link.hpp"

namespace st7920 {

/// A thread that tends a Link, as Display::wait() does.
class BackgroundRepair {
public:
    BackgroundRepair(Link& link, Link::Clock::duration first_rest);
    BackgroundRepair(const BackgroundRepair&) = delete;
    BackgroundRepair& operator=(const BackgroundRepair&) = delete;
    ~BackgroundRepair();

private:
    struct Worker {
        void run(Link& link, Link::Clock::time_point due);

        std::mutex mutex;
        std::condition_variable wake;
        bool stopping = false;
        std::thread thread;
    };

    std::unique_ptr<Worker> worker_;
    pid_t process_ = getpid();
};

}  // namespace st7920
