// SPDX-License-Identifier: MIT
// What the harness (machine/judge.py) can ask of the judge.
#pragma once

#include <map>
#include <string>

#include "wired_panel.hpp"

namespace st7920::judge {

using Panels = std::map<std::string, WiredPanel>;

// Carries out "COMMAND PANEL [KEY=VALUE]..." and returns one line of JSON. Throws if the command
// is not understood.
std::string execute(Panels& panels, const std::string& line);

}  // namespace st7920::judge
