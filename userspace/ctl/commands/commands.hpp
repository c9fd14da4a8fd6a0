// SPDX-License-Identifier: MIT
// Each function is in the file of the same name, and main.cpp or script.cpp calls it.
#pragma once

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/session.hpp"

namespace st7920::ctl {

void add_clear_command(Command& tool);
void add_console_command(Command& tool);
void add_control_commands(Command& tool);
void add_dialog_commands(Command& tool);
void add_doctor_command(Command& tool);
void add_draw_command(Command& tool);
void add_fonts_command(Command& tool);
void add_front_command(Command& tool);
void add_glyph_command(Command& tool);
void add_icon_command(Command& tool);
void add_image_command(Command& tool);
void add_mode_commands(Command& tool);
void add_module_commands(Command& tool);
void add_pattern_command(Command& tool);
void add_raw_command(Command& tool);
void add_read_commands(Command& tool);
void add_repair_commands(Command& tool);
void add_replay_command(Command& tool);
void add_screenshot_commands(Command& tool);
void add_shape_commands(Command& draw);
void add_status_command(Command& tool);
void add_text_command(Command& tool);
void add_timing_command(Command& tool);
void add_tune_command(Command& tool);

}  // namespace st7920::ctl
