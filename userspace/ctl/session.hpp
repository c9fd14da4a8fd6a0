// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>

#include <st7920/display.hpp>

namespace st7920::ctl {

/// The panel that the global options name. It is opened only for a command that asks for it.
class Session {
public:
    Display& display() {
        if (!display_) {
            display_ = Display::open(device, description);
        }
        return *display_;
    }

    std::string device;
    Description description;

private:
    std::optional<Display> display_;
};

}  // namespace st7920::ctl
