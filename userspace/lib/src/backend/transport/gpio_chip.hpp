// SPDX-License-Identifier: MIT
// Finding a GPIO chip by its label, since its number depends on the board and on the kernel.
#pragma once

#include <optional>
#include <string>

namespace st7920 {

/// The device node of the chip behind a Raspberry Pi's 40-pin header, if there is one.
std::optional<std::string> find_header_chip();

/// The device node for a spec's chip: a path, a label, or empty for the header's. Throws Error.
std::string find_gpio_chip(const std::string& chip);

}  // namespace st7920
