// SPDX-License-Identifier: MIT
#pragma once

#include <stdexcept>
#include <string>

#include <st7920/export.hpp>

namespace st7920 {

/// What the library throws. what() is one line for a person: "cause; cure".
class ST7920_API Error : public std::runtime_error {
public:
    explicit Error(const std::string& message, int error_number = 0)
        : std::runtime_error(message), error_number_(error_number) {}

    /// The errno behind the failure, or 0 when no system call failed.
    [[nodiscard]] int error_number() const noexcept { return error_number_; }

private:
    int error_number_;
};

/// The request itself is wrong: a row that the panel lacks, a malformed device spec.
class ST7920_API UsageError : public Error {
public:
    using Error::Error;
};

/// Throws Error("ACTION: strerror; CURE"). `action` reads like "cannot open /dev/st7920-0".
[[noreturn]] ST7920_API void throw_system_error(int error_number, const std::string& action,
                                                const std::string& cure = {});

}  // namespace st7920
