// SPDX-License-Identifier: MIT
#pragma once

#include <cstdlib>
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

    /// The spec from --device or the environment, or empty if the user named none.
    [[nodiscard]] std::string named_device() const {
        const char* const inherited = std::getenv("ST7920_DEVICE");
        return device.empty() && inherited != nullptr ? inherited : device;
    }

    /// Empty unless the device is sim:FILE.
    [[nodiscard]] std::string sim_file() const {
        const std::string spec = named_device();
        return spec.starts_with("sim:") ? spec.substr(spec.find(':') + 1) : "";
    }

    std::string device;
    Description description;

private:
    std::optional<Display> display_;
};

}  // namespace st7920::ctl
