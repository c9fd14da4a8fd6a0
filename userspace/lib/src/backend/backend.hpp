// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <memory>

#include <st7920/bitmap.hpp>
#include <st7920/panel.hpp>

#include "backend/spec.hpp"
#include "base/core.hpp"
#include "display/staging.hpp"

namespace st7920 {

/// The way to one panel. Display has checked the arguments and the panel's features.
class Backend {
public:
    using Clock = std::chrono::steady_clock;

    virtual ~Backend() = default;

    [[nodiscard]] virtual const st7920_info& info() const = 0;
    /// The wanted state as it is now.
    virtual st7920_screen screen() = 0;
    virtual st7920_status status() = 0;
    /// Before rotation.
    virtual Bitmap glass() = 0;

    /// Makes the staged changes and waits for the glass.
    virtual void commit(const Staging& staging) = 0;
    /// Returns when to call it again. A failure is counted, not thrown.
    virtual Clock::time_point repair_if_due() = 0;
    virtual void refresh() = 0;
    virtual void reset() = 0;

    virtual int read_address() = 0;
    virtual void read_ram(st7920_ram_line& line) = 0;
    virtual struct st7920_selftest self_test() = 0;
};

std::unique_ptr<Backend> open_backend(const KernelSpec& spec, const Description& description);
std::unique_ptr<Backend> open_backend(const SpidevSpec& spec, const Description& description);
std::unique_ptr<Backend> open_backend(const GpioSerialSpec& spec, const Description& description);
std::unique_ptr<Backend> open_backend(const GpioParallelSpec& spec, const Description& description);
std::unique_ptr<Backend> open_backend(const SimSpec& spec, const Description& description);

}  // namespace st7920
