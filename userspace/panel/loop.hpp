// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include <st7920/display.hpp>

#include "config/configuration.hpp"

namespace st7920::panel {

/// Shows the pages until SIGINT or SIGTERM, and then clears the panel. SIGHUP calls `read_again`.
/// `open` gives nothing while there is no panel yet.
void run(Config config, const std::function<std::optional<Display>(const Config&)>& open,
         const std::function<Config()>& read_again);

}  // namespace st7920::panel
