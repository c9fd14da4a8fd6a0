// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "cli/command.hpp"
#include "cli/session.hpp"

namespace st7920::ctl {

/// Adds what both `draw` and a line of a script take.
void add_elements(Command& draw);

/// Runs lines as they come. An update with a bad line is dropped, and the next one starts afresh.
/// With `latest_only`, an update is not sent by itself if a later one has arrived.
void run_script(Session& session, const std::string& path, const std::string& encoding,
                bool latest_only);

}  // namespace st7920::ctl
