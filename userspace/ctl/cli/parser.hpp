// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include <st7920/error.hpp>

#include "cli/command.hpp"

namespace st7920::ctl {

/// Gives each value in `words`, which is main()'s argv, to its option and returns the command to
/// run, or null when it has answered --help or --version instead. Throws UsageError, and
/// warns of options that have no effect.
const Command* parse_command_line(const Command& tool, std::span<char* const> words,
                                  const WarningHandler& warn);

/// The same for words that have no program's name in front, and no use for --help or --version.
const Command& parse_script_line(const Command& elements, std::vector<std::string>& words,
                                 const WarningHandler& warn);

}  // namespace st7920::ctl
