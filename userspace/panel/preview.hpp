// SPDX-License-Identifier: MIT
#pragma once

#include "config/configuration.hpp"

namespace st7920::panel {

/// A PNG of every page, alert and menu, whatever their `when`. It takes the readings, and runs no
/// command of a menu.
std::string preview(const Config& config);

}  // namespace st7920::panel
