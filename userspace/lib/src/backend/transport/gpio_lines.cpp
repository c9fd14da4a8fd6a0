// SPDX-License-Identifier: MIT
#include "backend/transport/gpio_lines.hpp"

#include <fmt/core.h>

#include <st7920/error.hpp>

namespace st7920 {

void throw_cannot_claim(const std::string& chip, const std::vector<unsigned>& offsets) {
    const int error = errno;
    std::string list;
    for (const unsigned offset : offsets) {
        list += (list.empty() ? "" : ":") + std::to_string(offset);
    }
    const char* cure = "'gpioinfo' lists the chips and their lines";
    if (error == EACCES) {
        cure = "join the group 'gpio', or use sudo";
    } else if (error == EBUSY) {
        cure = "'gpioinfo' shows the driver or program that has it";
    } else if (error == EINVAL) {
        cure = "check it with 'gpioinfo'; a kernel without GPIO_CDEV_V1 needs libgpiod 2";
    }
    throw_system_error(error, fmt::format("cannot claim line {} of {}", list, chip), cure);
}

void throw_cannot_move_lines() {
    throw_system_error(errno, "cannot use a GPIO line", "check the GPIO chip");
}

}  // namespace st7920
