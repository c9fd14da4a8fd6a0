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
    enum class Until { woken, turn };

    Impl(std::string given, Driver driver, std::unique_ptr<Backend> backend);
    ~Impl();

    Staging& staging() { return staged ? *staged : staged.emplace(link); }
    const st7920_screen& screen() { return staging().panel().shared; }
    /// In a child, replaces what fork() has left shared or left out.
    void follow_fork();
    /// Until::turn also ends it, as readable, once this front screen shows.
    Wake wait(Clock::time_point deadline, std::initializer_list<int> fds, Until until);
    KnobReader& knob();
    /// A front screen has the knob while it shows, whether or not its program reads it.
    void keep_knob_in_front();

    std::string spec;
    Link link;
    Info info;
    std::optional<Staging> staged;
    const pid_t opener = getpid();
    std::atomic<pid_t> process = getpid();
    std::atomic<pid_t> interrupted_child = 0;
    Descriptor interruptions;  // an eventfd
    Descriptor openers_interruptions;
    std::unique_ptr<KnobReader> knob_reader;
    std::optional<BackgroundRepair> repair;
    std::uint32_t background = 0;
};

/// From now on, interrupt() on the first also ends a wait of the second.
void pass_interruptions(Display& from, Display& to);

/// The background colour that draw_frame() found last, which the next frame starts from.
std::uint32_t& frame_background(Display& display);

}  // namespace st7920
