// SPDX-License-Identifier: MIT
// Other processes, as /proc shows them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/descriptor.hpp"

namespace st7920 {

struct ProcessFacts {
    /// As in "123 (python3)".
    std::string label;
    bool is_stopped = false;
    int parent = 0;
};

std::optional<ProcessFacts> facts_of_process(int process);
/// A pidfd, which is readable once the process has ended.
Descriptor open_process(int process);
/// Whether this process was started by that one, or by one that was.
bool descends_from(int ancestor);
/// The same for all processes that know each other by the same numbers.
std::uint64_t process_space();

}  // namespace st7920
