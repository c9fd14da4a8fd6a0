// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include <st7920/display.hpp>

namespace st7920::ctl {

/// What Display::warn_of_bus_faults() has to say of that kind.
inline std::optional<Notice> find_fault(const Display& display, Warning::Kind kind) {
    std::optional<Notice> found;
    display.warn_of_bus_faults(in_parts([&](const Notice& fault) {
        if (fault.kind == kind) {
            found = fault;
        }
    }));
    return found;
}

}  // namespace st7920::ctl
