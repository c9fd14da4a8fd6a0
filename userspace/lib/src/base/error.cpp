// SPDX-License-Identifier: MIT
#include <st7920/error.hpp>

#include <system_error>

namespace st7920 {

void throw_system_error(int error_number, const std::string& action, const std::string& cure) {
    std::string message = action + ": " + std::generic_category().message(error_number);
    if (!cure.empty()) {
        message += "; " + cure;
    }
    throw Error(message, error_number);
}

}  // namespace st7920
