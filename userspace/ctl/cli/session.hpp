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
            display_.emplace(named_device() ? *named_ : only_panel(), description);
        }
        return *display_;
    }

    /// From --device or the environment.
    const std::optional<DeviceSpec>& named_device() {
        if (!named_) {
            named_ = DeviceSpec::named(device);
        }
        return named_;
    }

    std::string device;
    Description description;

private:
    static DeviceSpec only_panel() {
        constexpr const char* how = " with --device or ST7920_DEVICE";
        try {
            return DeviceSpec::only_panel();
        } catch (const UsageError& error) {
            throw_usage_error(error.cause(), error.cure() + how);
        } catch (const Error& error) {
            throw_error(error.cause(), error.cure() + how, error.error_number());
        }
    }

    std::optional<DeviceSpec> named_;
    std::optional<Display> display_;
};

}  // namespace st7920::ctl
