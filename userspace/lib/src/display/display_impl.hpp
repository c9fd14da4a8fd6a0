// SPDX-License-Identifier: MIT
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>

#include <st7920/display.hpp>

#include "base/descriptor.hpp"
#include "display/background_repair.hpp"
#include "display/link.hpp"
#include "display/staging.hpp"

namespace st7920 {

struct __attribute__((visibility("hidden"))) DeviceSpec::Parsed {
    std::string text;
    Spec spec;
};

struct __attribute__((visibility("hidden"))) Display::Impl {
    Impl(const DeviceSpec& given, std::unique_ptr<Backend> backend);

    Staging& staging() { return staged ? *staged : staged.emplace(link); }
    const st7920_screen& screen() { return staging().screen(); }
    /// In a child, replaces what fork() has left shared or left out.
    void follow_fork();

    std::string spec;
    Link link;
    Info info;
    std::optional<Staging> staged;
    std::atomic<pid_t> process = getpid();
    std::atomic<pid_t> interrupted_child = 0;
    Descriptor interruptions;  // an eventfd
    std::optional<BackgroundRepair> repair;
};

}  // namespace st7920
