// SPDX-License-Identifier: MIT
#include "backend/transport/gpio_chip.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include <cerrno>
#include <filesystem>
#include <map>

#include <st7920/error.hpp>

#include "base/descriptor.hpp"

namespace st7920 {
namespace {

struct GpioChips {
    std::multimap<std::string, std::string> paths_by_label;
    bool some_denied = false;
};

// Asks the kernel itself, which is the same under both versions of libgpiod.
GpioChips list_gpio_chips() {
    GpioChips chips;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
        // On a Pi 5, udev keeps the header's old name as a link.
        if (!entry.path().native().starts_with("/dev/gpiochip") || entry.is_symlink(ignored)) {
            continue;
        }
        const Descriptor chip(open(entry.path().c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
        gpiochip_info info{};
        if (!chip) {
            chips.some_denied |= errno == EACCES;
        } else if (ioctl(chip.get(), GPIO_GET_CHIPINFO_IOCTL, &info) == 0) {
            chips.paths_by_label.emplace(info.label, entry.path());
        }
    }
    return chips;
}

[[noreturn]] void throw_no_gpio_chip(const std::string& problem) {
    if (list_gpio_chips().some_denied) {
        throw_system_error(EACCES, "cannot read the labels of the GPIO chips",
                           "join the group 'gpio', or use sudo");
    }
    throw_error(problem + "", "name one that 'gpiodetect' lists", ENODEV);
}

}  // namespace

std::optional<std::string> find_header_chip() {
    const auto paths = list_gpio_chips().paths_by_label;
    // The Pi 0 to 3, the Pi 4 and the Pi 5
    for (const char* label : {"pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1"}) {
        if (const auto found = paths.find(label); found != paths.end()) {
            return found->second;
        }
    }
    return std::nullopt;
}

std::string find_gpio_chip(const std::string& chip) {
    if (chip.empty()) {
        if (const auto header = find_header_chip()) {
            return *header;
        }
        throw_no_gpio_chip("the device spec names no GPIO chip, and none is a Raspberry Pi's");
    }
    if (chip.find('/') != std::string::npos) {
        return chip;
    }
    // A udev rule may have given a chip such a name.
    if (std::error_code ignored; std::filesystem::exists("/dev/gpiochip" + chip, ignored)) {
        return "/dev/gpiochip" + chip;
    }
    const auto paths = list_gpio_chips().paths_by_label;
    if (paths.count(chip) > 1) {
        throw_error(fmt::format("{} GPIO chips have the label '{}'", paths.count(chip), chip),
                    "name one by the number that 'gpiodetect' shows", ENODEV);
    }
    if (!paths.contains(chip)) {
        throw_no_gpio_chip(fmt::format("no GPIO chip has the label '{}'", chip));
    }
    return paths.find(chip)->second;
}

}  // namespace st7920
