// SPDX-License-Identifier: MIT
#pragma once

#include "system/diagnosis.hpp"

namespace st7920::ctl {

/// Whether our module is loaded, and is the one that should be. Returns the first of those.
bool examine_module(Diagnosis& diagnosis, const Path& root);

/// The file that modprobe would load for that name, or nothing.
Path installed_module(const Path& root, std::string name);

}  // namespace st7920::ctl
