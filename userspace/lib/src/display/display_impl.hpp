// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>
#include <string>

#include <st7920/display.hpp>

#include "backend/backend.hpp"
#include "base/descriptor.hpp"
#include "display/staging.hpp"

namespace st7920 {

struct __attribute__((visibility("hidden"))) DeviceSpec::Parsed {
    std::string text;
    Spec spec;
};

struct __attribute__((visibility("hidden"))) Display::Impl {
    Staging& staging() { return staged ? *staged : staged.emplace(*backend); }
    const st7920_screen& screen() { return staging().screen(); }

    std::string spec;
    Info info;
    std::unique_ptr<Backend> backend;
    std::optional<Staging> staged;
    Descriptor interruptions;  // an eventfd
};

}  // namespace st7920
