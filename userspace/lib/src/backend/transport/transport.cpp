// SPDX-License-Identifier: MIT
#include "backend/transport/transport.hpp"

#include <filesystem>

#include <st7920/error.hpp>

namespace st7920 {

std::string device_name(const std::string& path, const std::string& cure) {
    std::error_code error;
    const std::filesystem::path resolved = std::filesystem::canonical(path, error);
    if (error) {
        throw_system_error(error.value(), "cannot open " + path, cure);
    }
    if (!std::filesystem::is_character_file(resolved, error)) {
        throw_error(path + " is not a device", cure, ENODEV);
    }
    return resolved.filename();
}

}  // namespace st7920
