// SPDX-License-Identifier: MIT
#pragma once

#include <st7920/dialog.hpp>

namespace st7920 {

struct __attribute__((visibility("hidden"))) DialogSettings::Values {
    std::optional<std::chrono::duration<double>> time;
    bool beeps = false;
    std::string title;
    std::size_t selected = 0;
    std::optional<double> value;
    double step = 1;
    std::string unit;
    WarningHandler warn;
};

}  // namespace st7920
