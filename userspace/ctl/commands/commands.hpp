// SPDX-License-Identifier: MIT
// Each function adds the commands of the source file of the same name to the tool.
#pragma once

#include "cli/command.hpp"

namespace st7920::ctl {

void add_text_commands(Command& tool);
void add_image_commands(Command& tool);
void add_glyph_commands(Command& tool);
void add_pattern_commands(Command& tool);
void add_memory_commands(Command& tool);
void add_console_commands(Command& tool);
void add_settings_commands(Command& tool);
void add_status_commands(Command& tool);
void add_screenshot_commands(Command& tool);
void add_modes_commands(Command& tool);
void add_timing_commands(Command& tool);
void add_tune_commands(Command& tool);
void add_repair_commands(Command& tool);
void add_doctor_commands(Command& tool);
void add_replay_commands(Command& tool);

}  // namespace st7920::ctl
