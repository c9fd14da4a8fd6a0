// SPDX-License-Identifier: MIT
// How a Display tells of its SPI controller's faults.
#include <utility>

#include "display/display_impl.hpp"

namespace st7920 {
namespace {

void tell_faults(std::uint32_t flags, const WarningHandler& handler) {
    if ((flags & ST7920_STATUS_TOO_FAST) != 0) {
        handler({Warning::Kind::bus_too_fast,
                 "the SPI controller runs faster than asked, so delays now pace it"});
    }
    if ((flags & ST7920_STATUS_NO_CS_HIGH) != 0) {
        handler({Warning::Kind::no_cs_high,
                 "the SPI controller has no active-high chip select; tie the panel's CS pin high"});
    }
}

}  // namespace

void Display::warn_of_bus_faults(const WarningHandler& handler) const {
    tell_faults(impl_->backend->bus_faults(), handler);
}

void Display::on_new_bus_fault(WarningHandler handler) {
    if (info().driver == Driver::spidev) {
        impl_->known_faults = impl_->backend->bus_faults();
        impl_->fault_handler = std::move(handler);
    }
}

// It asks the state file, since the repair's thread may have been the one to find a fault.
void Display::Impl::tell_new_bus_faults() {
    if (!fault_handler) {
        return;
    }
    std::uint32_t flags = 0;
    try {
        flags = backend->bus_faults();
    } catch (const Error&) {
        // The caller's own work is done. The next update will meet this error, and throw it.
        return;
    }
    tell_faults(flags & ~std::exchange(known_faults, flags), fault_handler);
}

}  // namespace st7920
