// SPDX-License-Identifier: MIT
#include "display/background_repair.hpp"

#include <pthread.h>

#include <csignal>
#include <cstdlib>
#include <tuple>

namespace st7920 {
namespace {

// Held during a repair, and across fork(). A child that was born during one would inherit the
// state file's lock and the wires, and keep them for as long as it lived.
std::mutex repairing;
// Set by exit(), which goes on to destroy what a repair may need.
bool is_exiting = false;

class AllSignalsBlocked {
public:
    AllSignalsBlocked() {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_SETMASK, &all, &before_);
    }
    AllSignalsBlocked(const AllSignalsBlocked&) = delete;
    AllSignalsBlocked& operator=(const AllSignalsBlocked&) = delete;
    ~AllSignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

}  // namespace

BackgroundRepair::BackgroundRepair(std::unique_ptr<Backend> backend)
    : worker_(std::make_unique<Worker>()) {
    [[maybe_unused]] static const int once = pthread_atfork(
        [] { repairing.lock(); }, [] { repairing.unlock(); }, [] { repairing.unlock(); });
    [[maybe_unused]] static const int at_exit = std::atexit([] {
        const std::lock_guard lock(repairing);
        is_exiting = true;
    });
    worker_->backend = std::move(backend);
    // The thread inherits this, so signals go to the program's own threads.
    const AllSignalsBlocked blocked;
    worker_->thread = std::thread(&Worker::run, worker_.get());
}

BackgroundRepair::~BackgroundRepair() {
    if (getpid() != process_) {
        // A child has no such thread, and would wait for ever for it to leave `wake`.
        std::ignore = worker_.release();
        return;
    }
    {
        const std::lock_guard lock(repairing);
        worker_->stopping = true;
    }
    worker_->wake.notify_one();
    worker_->thread.join();
}

void BackgroundRepair::Worker::run() {
    // However slow the bus, this leaves the lock to others for a while.
    constexpr std::chrono::milliseconds least_rest(5);
    std::unique_lock lock(repairing);
    while (!stopping && !is_exiting) {
        const Backend::Clock::time_point due = backend->repair_if_due();
        wake.wait_until(lock, std::max(due, Backend::Clock::now() + least_rest));
    }
}

}  // namespace st7920
