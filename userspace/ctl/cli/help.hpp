// SPDX-License-Identifier: MIT
// The command tree as text for people and shells.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace st7920::ctl {

/// A command after all those above it, the tool first.
using CommandPath = std::vector<const Command*>;

/// Every command at or below `tool`, parents first.
std::vector<CommandPath> all_commands(const Command& tool);

/// "st7920-ctl console on"
std::string full_name(const CommandPath& path);
/// "[OPTIONS] SLOT [FILE]"
std::string synopsis(const Command& command);
/// "--row R"
std::string label(const Option& option);

std::string help_text(const CommandPath& path);
std::string manual_page(const Command& tool);
std::string bash_completion(const Command& tool);

}  // namespace st7920::ctl
