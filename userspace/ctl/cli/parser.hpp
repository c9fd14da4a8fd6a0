// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "cli/command.hpp"

namespace st7920::ctl {

/// Gives each value in `words`, which is main()'s argv, to its option and returns the command to
/// run, or null when it has answered --help or --version instead. Throws UsageError.
const Command* parse_command_line(const Command& tool, std::span<char* const> words);

}  // namespace st7920::ctl
