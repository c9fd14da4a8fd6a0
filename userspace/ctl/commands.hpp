// SPDX-License-Identifier: MIT
// Each function adds the commands of the source file of the same name to the tool.
#pragma once

#include "command.hpp"

namespace st7920::ctl {

void add_text_commands(Command& tool);
void add_image_commands(Command& tool);
void add_glyph_commands(Command& tool);
void add_pattern_commands(Command& tool);

}  // namespace st7920::ctl
