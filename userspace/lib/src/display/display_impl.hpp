// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include <st7920/display.hpp>

#include "backend/backend.hpp"
#include "base/descriptor.hpp"
#include "display/background_repair.hpp"
#include "display/staging.hpp"

namespace st7920 {

struct __attribute__((visibility("hidden"))) DeviceSpec::Parsed {
    std::string text;
    Spec spec;
};

struct __attribute__((visibility("hidden"))) Display::Impl {
    Staging& staging() { return staged ? *staged : staged.emplace(*backend); }
    const st7920_screen& screen() { return staging().screen(); }
    void tell_new_bus_faults();

    std::string spec;
    /// Opens the panel again.
    std::function<std::unique_ptr<Backend>()> open_backend;
    Info info;
    std::unique_ptr<Backend> backend;
    std::optional<Staging> staged;
    Descriptor interruptions;  // an eventfd
    std::optional<BackgroundRepair> repair;
    WarningHandler fault_handler;
    std::uint32_t known_faults = 0;  // flags of the status
};

}  // namespace st7920
