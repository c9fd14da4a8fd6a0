// SPDX-License-Identifier: MIT
#pragma once

#include "system/diagnosis.hpp"

namespace st7920::ctl {

/// Examines each knob, button and beeper that an overlay has added, as found below `root`.
void examine_controls(Diagnosis& diagnosis, const Path& root);

}  // namespace st7920::ctl
