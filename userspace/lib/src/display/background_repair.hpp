// SPDX-License-Identifier: MIT
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include <unistd.h>

#include "display/link.hpp"

namespace st7920 {

/// A thread that tends a Link, as Display::wait() does.
class BackgroundRepair {
public:
    /// While one of these lives, its maker tends the link, so the thread sleeps.
    class Rest {
    public:
        explicit Rest(std::optional<BackgroundRepair>& repair) : repair_(repair) { set(true); }
        Rest(const Rest&) = delete;
        Rest& operator=(const Rest&) = delete;
        ~Rest() { set(false); }

    private:
        void set(bool resting);

        std::optional<BackgroundRepair>& repair_;
    };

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
        bool resting = false;
        /// It is due, and waits for the rest to end.
        bool is_held_back = false;
        std::thread thread;
    };

    std::unique_ptr<Worker> worker_;
    pid_t process_ = getpid();
};

}  // namespace st7920
