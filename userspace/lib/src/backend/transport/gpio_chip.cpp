// SPDX-License-Identifier: MIT
#include "backend/transport/gpio_chip.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include <cerrno>
#include <filesystem>
#include <map>
#include <vector>

#include <st7920/error.hpp>

#include "base/descriptor.hpp"

namespace st7920 {
namespace {

struct GpioChips {
    std::multimap<std::string, std::string> paths_by_label;
    bool some_denied = false;
};

// Asks the kernel itself, which is the same under both versions of libgpiod.
std::optional<gpiochip_info> chip_info(const std::string& path) {
    const Descriptor chip(open(path.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
    gpiochip_info info{};
    return chip && ioctl(chip.get(), GPIO_GET_CHIPINFO_IOCTL, &info) == 0 ? std::optional(info)
                                                                          : std::nullopt;
}

GpioChips list_gpio_chips() {
    GpioChips chips;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
        // On a Pi 5, udev keeps the header's old name as a link.
        if (!entry.path().native().starts_with("/dev/gpiochip") || entry.is_symlink(ignored)) {
            continue;
        }
        if (const auto info = chip_info(entry.path())) {
            chips.paths_by_label.emplace(info->label, entry.path());
        } else {
            chips.some_denied |= errno == EACCES;
        }
    }
    return chips;
}

[[noreturn]] void throw_not_found(const std::string& problem,
                                  const char* cure = "name one that 'gpiodetect' lists") {
    if (list_gpio_chips().some_denied) {
        throw_system_error(EACCES, "cannot read the labels of the GPIO chips",
                           "join the group 'gpio', or use sudo");
    }
    throw_error(problem, cure, ENODEV);
}

std::string find_gpio_chip(const std::string& chip) {
    if (chip.empty()) {
        if (const auto header = find_header_chip()) {
            return *header;
        }
        throw_not_found("the device spec names no GPIO chip, and none is a Raspberry Pi's");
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
        throw_not_found(fmt::format("no GPIO chip has the label '{}'", chip));
    }
    return paths.find(chip)->second;
}

// A BeagleBone's names go on to tell what else the pin can do, as in "P9_11 [uart4_rxd]".
bool is_called(std::string_view full_name, const std::string& name) {
    return full_name == name || full_name.starts_with(name + " [");
}

void add_lines_called(const std::string& name, const std::string& path,
                      std::vector<GpioLine>& found) {
    const Descriptor chip(open(path.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
    // The kernel refuses the first number that the chip lacks.
    for (unsigned offset = 0;; ++offset) {
        gpio_v2_line_info line{};
        line.offset = offset;
        if (!chip || ioctl(chip.get(), GPIO_V2_GET_LINEINFO_IOCTL, &line) != 0) {
            return;
        }
        if (is_called(line.name, name)) {
            found.push_back({path, offset});
        }
    }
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

GpioLine find_gpio_line(const GpioLine& line, const std::string& chip) {
    if (line.name.empty()) {
        return {find_gpio_chip(line.chip.empty() ? chip : line.chip), line.offset};
    }
    std::vector<GpioLine> found;
    if (!line.chip.empty()) {
        add_lines_called(line.name, find_gpio_chip(line.chip), found);
    } else {
        for (const auto& [label, path] : list_gpio_chips().paths_by_label) {
            add_lines_called(line.name, path, found);
        }
    }
    if (found.empty()) {
        throw_not_found(fmt::format("no GPIO line has the name '{}'", line.name),
                        "'gpioinfo' lists them; write one that has none as CHIP/NUMBER");
    }
    if (found.size() > 1) {
        throw_error(fmt::format("{} GPIO lines have the name '{}'", found.size(), line.name),
                    "write it as CHIP/NUMBER, from what 'gpioinfo' lists", ENODEV);
    }
    return found.front();
}

std::optional<unsigned> count_gpio_lines(const std::string& chip_path) {
    const auto info = chip_info(chip_path);
    return info ? std::optional(info->lines) : std::nullopt;
}

}  // namespace st7920
