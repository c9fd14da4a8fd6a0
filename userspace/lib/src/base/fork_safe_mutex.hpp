// SPDX-License-Identifier: MIT
#pragma once

#include <mutex>

namespace st7920 {

/// A mutex that fork() waits for. So no child is born in the middle of another thread's work, with
/// the locks and descriptors of a thread that it does not have.
///
/// A thread that holds one may not lock, make or destroy another.
class ForkSafeMutex : public std::mutex {
public:
    ForkSafeMutex();
    ForkSafeMutex(const ForkSafeMutex&) = delete;
    ForkSafeMutex& operator=(const ForkSafeMutex&) = delete;
    ~ForkSafeMutex();
};

}  // namespace st7920
