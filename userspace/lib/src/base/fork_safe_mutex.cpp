// SPDX-License-Identifier: MIT
#include "base/fork_safe_mutex.hpp"

#include <pthread.h>

#include <vector>

namespace st7920 {
namespace {

struct MutexList {
    void lock_all() {
        guard.lock();
        for (std::mutex* each : members) {
            each->lock();
        }
    }

    void unlock_all() {
        for (std::mutex* each : members) {
            each->unlock();
        }
        guard.unlock();
    }

    std::mutex guard;
    std::vector<std::mutex*> members;
};

// Never destroyed, since a program's static objects may be among the members.
MutexList& mutex_list() {
    static MutexList* const list = [] {
        const auto unlock = [] { mutex_list().unlock_all(); };
        pthread_atfork([] { mutex_list().lock_all(); }, unlock, unlock);
        return new MutexList;
    }();
    return *list;
}

}  // namespace

ForkSafeMutex::ForkSafeMutex() {
    const std::lock_guard lock(mutex_list().guard);
    mutex_list().members.push_back(this);
}

ForkSafeMutex::~ForkSafeMutex() {
    const std::lock_guard lock(mutex_list().guard);
    std::erase(mutex_list().members, this);
}

}  // namespace st7920
