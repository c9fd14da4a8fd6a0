// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include <st7920/export.hpp>

namespace st7920 {

/// What the library throws. what() is one line for a person: "cause; cure".
class ST7920_API Error : public std::runtime_error {
public:
    explicit Error(const std::string& message, int error_number = 0)
        : std::runtime_error(message), error_number_(error_number) {}

    /// What went wrong.
    [[nodiscard]] std::string cause() const;
    /// What a person can do about it, or empty if the cause says all. Catch by reference: a copy
    /// has its whole message as the cause.
    [[nodiscard]] std::string cure() const;
    /// The errno that fits the failure, or 0.
    [[nodiscard]] int error_number() const noexcept { return error_number_; }

private:
    int error_number_;
};

/// The request itself is wrong: a row that the panel lacks, a malformed device spec.
class ST7920_API UsageError : public Error {
public:
    using Error::Error;
};

/// Something that was shown, but probably not as it was meant.
struct Warning {
    enum class Kind {
        undecodable,
        unshaped,
        all_on,
        all_off,
        guessed_bit_order,
        too_large,
        cut_off,
        missing_character,
        no_reading,
        blanked,
        bus_too_fast,
        no_cs_high,
        reverse_in_doubt,
        passing_fault,
        no_beep,
        ignored_option,
        several_arrays,
        wrong_size,
        mixed_units
    };

    Kind kind;
    /// One line for a person.
    std::string cause;
};

using WarningHandler = std::function<void(const Warning&)>;

/// A warning in its parts, for a program that words its own advice.
struct Notice {
    Warning::Kind kind;
    std::string cause;
    /// The library's advice, if it has any.
    std::string cure = {};
    /// For all_on and all_off, a threshold to try, if one could help. For missing_character, its
    /// code point. For passing_fault, its errno.
    std::optional<int> value = {};
};

/// A WarningHandler that passes each warning on in its parts.
ST7920_API WarningHandler in_parts(std::function<void(const Notice&)> handler);
/// Gives the notice to a handler of either sort, or does nothing if that is empty.
ST7920_API void tell(const WarningHandler& handler, const Notice& notice);

[[noreturn]] ST7920_API void throw_error(const std::string& cause, const std::string& cure = {},
                                         int error_number = 0);
[[noreturn]] ST7920_API void throw_usage_error(const std::string& cause,
                                               const std::string& cure = {}, int error_number = 0);
/// The cause is "ACTION: strerror". `action` reads like "cannot open /dev/st7920-0".
[[noreturn]] ST7920_API void throw_system_error(int error_number, const std::string& action,
                                                const std::string& cure = {});

}  // namespace st7920
