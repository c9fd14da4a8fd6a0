// SPDX-License-Identifier: MIT
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>

#include <unistd.h>

#include "backend/backend.hpp"

namespace st7920 {

/// A thread that repairs a panel through a back end of its own, as another program might.
class BackgroundRepair {
public:
    explicit BackgroundRepair(std::unique_ptr<Backend> backend);
    BackgroundRepair(const BackgroundRepair&) = delete;
    BackgroundRepair& operator=(const BackgroundRepair&) = delete;
    ~BackgroundRepair();

private:
    struct Worker {
        void run();

        std::unique_ptr<Backend> backend;
        std::condition_variable wake;
        bool stopping = false;
        std::thread thread;
    };

    std::unique_ptr<Worker> worker_;
    pid_t process_ = getpid();
};

}  // namespace st7920
