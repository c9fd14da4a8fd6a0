// SPDX-License-Identifier: MIT
#include "display/background_repair.hpp"

#include <pthread.h>

#include <atomic>
#include <cstdlib>
#include <tuple>

#include "display/signal_hold.hpp"

namespace st7920 {
namespace {

// exit() goes on to destroy what a repair may need, so it stops them and waits for those at work.
std::atomic<bool> is_exiting = false;
std::atomic<int> threads_at_work = 0;

}  // namespace

BackgroundRepair::BackgroundRepair(Link& link, Link::Clock::duration first_rest)
    : worker_(std::make_unique<Worker>()) {
    [[maybe_unused]] static const int at_fork =
        pthread_atfork(nullptr, nullptr, [] { threads_at_work = 0; });
    [[maybe_unused]] static const int at_exit = std::atexit([] {
        for (is_exiting = true; threads_at_work != 0;) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    });
    // The thread inherits this, so signals go to the program's own threads.
    const SignalBlock block(SignalBlock::all());
    worker_->thread =
        std::thread([&worker = *worker_, &link, due = Link::Clock::now() + first_rest] {
            worker.run(link, due);
        });
}

BackgroundRepair::~BackgroundRepair() {
    if (getpid() != process_) {
        // A child has no such thread, and would wait for ever for it to leave `wake`.
        std::ignore = worker_.release();
        return;
    }
    {
        const std::lock_guard lock(worker_->mutex);
        worker_->stopping = true;
    }
    worker_->wake.notify_one();
    worker_->thread.join();
}

void BackgroundRepair::Rest::set(bool resting) {
    if (!repair_ || repair_->process_ != getpid()) {
        return;
    }
    Worker& worker = *repair_->worker_;
    const std::lock_guard lock(worker.mutex);
    worker.resting = resting;
    if (!resting && worker.is_held_back) {
        worker.wake.notify_one();
    }
}

void BackgroundRepair::Worker::run(Link& link, Link::Clock::time_point due) {
    std::unique_lock lock(mutex);
    while (!is_exiting && !wake.wait_until(lock, due, [this] { return stopping; })) {
        is_held_back = true;
        wake.wait(lock, [this] { return stopping || !resting; });
        is_held_back = false;
        if (stopping) {
            break;
        }
        lock.unlock();
        ++threads_at_work;
        if (!is_exiting) {
            due = link.tend();
        }
        --threads_at_work;
        lock.lock();
    }
}

}  // namespace st7920
