// SPDX-License-Identifier: MIT
#include "backend/lock_holder.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cinttypes>
#include <cstdio>
#include <fstream>

#include <st7920/error.hpp>

#include "base/process.hpp"

namespace st7920 {
namespace {

// The device is passed over, since on some file systems it is not the one that stat() gives.
int holder_of(std::uint64_t inode) {
    std::ifstream locks("/proc/locks");
    for (std::string line; std::getline(locks, line);) {
        int process = 0;
        std::uint64_t locked = 0;
        if (std::sscanf(line.c_str(), "%*d: FLOCK %*s WRITE %d %*x:%*x:%" SCNu64, &process,
                        &locked) == 2 &&
            locked == inode) {
            return process;
        }
    }
    return 0;
}

}  // namespace

void throw_held_up(std::uint64_t inode) {
    const std::optional<ProcessFacts> holder = facts_of_process(holder_of(inode));
    if (!holder) {
        throw_error("another program is holding up the panel", "end it", EAGAIN);
    }
    const bool is_stopped = holder->is_stopped;
    throw_error(fmt::format("process {} is {}holding up the panel", holder->label,
                            is_stopped ? "stopped, and " : ""),
                is_stopped ? "let it go on with 'fg' or 'kill -CONT', or end it" : "end it",
                EAGAIN);
}

}  // namespace st7920
