// SPDX-License-Identifier: MIT
// There are two back ends: the kernel module, and the module's core running in this process.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>

#include <st7920/bitmap.hpp>
#include <st7920/panel.hpp>

#include "backend/controls/controls.hpp"
#include "backend/spec.hpp"
#include "base/core.hpp"

namespace st7920 {

/// Display has checked the arguments and the panel's features. Each call is one try.
class Backend {
public:
    using Clock = std::chrono::steady_clock;

    virtual ~Backend() = default;

    [[nodiscard]] virtual const st7920_info& info() const = 0;
    [[nodiscard]] virtual bool has_module_settings() const { return false; }
    /// After a call has found the panel gone, finds it again or throws. Returns whether it had to.
    virtual bool reconnect() = 0;

    /// The wanted state as it is now, with the screen that this back end draws on.
    virtual st7920_panel panel() = 0;
    /// The same with the screen that shows.
    virtual st7920_panel shown() = 0;
    virtual st7920_status status() = 0;
    /// The ST7920_FAULTS that earlier calls have seen. The module logs its own.
    [[nodiscard]] virtual std::uint32_t bus_faults() const { return 0; }
    /// What the display shows, before rotation.
    virtual Bitmap glass() = 0;

    /// Makes the changes all at once, calls `when_taken`, and waits until the display shows them.
    virtual void commit(const std::optional<st7920_scene>& changes,
                        const std::function<void()>& when_taken) = 0;
    /// Returns when to call it again.
    virtual Clock::time_point repair_if_due() = 0;
    virtual void refresh() = 0;
    virtual void reset() = 0;

    /// Another for the same panel, whose first commit joins the line for the front screen.
    virtual std::unique_ptr<Backend> open_front(std::uint32_t flags) = 0;
    /// Set for one that came from there.
    [[nodiscard]] virtual std::optional<std::uint32_t> front_flags() const = 0;
    virtual FrontState front() = 0;
    /// Leaves the line, and waits until the display shows what comes next.
    virtual void leave_front() = 0;
    /// What poll() finds POLLPRI on while this one's screen is in front, and POLLHUP on once the
    /// panel has gone. Negative if there is no such thing.
    [[nodiscard]] virtual int descriptor() const { return -1; }

    [[nodiscard]] virtual std::unique_ptr<Controls> controls() const = 0;
    /// In percent.
    virtual int brightness() = 0;
    virtual void set_brightness(int percent) = 0;

    virtual int read_address() = 0;
    virtual void read_ram(st7920_ram_line& line) = 0;
    virtual struct st7920_selftest self_test() = 0;
};

struct Transport;

std::unique_ptr<Backend> open_module(const ModuleSpec& spec, const Description& description);
std::unique_ptr<Backend> open_in_process(Transport transport, const Description& description);

}  // namespace st7920
