// SPDX-License-Identifier: MIT
// What a word that the tool does not know was probably meant to be.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "cli/command.hpp"

namespace st7920::ctl {

/// One of the commands below `parent`, or below those, as in "draw bar".
std::optional<std::string> likely_command(const Command& parent, const std::string& word);

/// One of the options, with a value if the word is that, as in "--align center".
std::optional<std::string> likely_option(std::span<const Option* const> options,
                                         const std::string& word);

}  // namespace st7920::ctl
