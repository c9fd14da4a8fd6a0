// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

namespace st7920 {

/// Throws EAGAIN, with the process that has the flock() on that inode if /proc shows it.
[[noreturn]] void throw_held_up(std::uint64_t inode);

}  // namespace st7920
