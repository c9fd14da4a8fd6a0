// SPDX-License-Identifier: MIT
#include <st7920/reading.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "draw/units.hpp"

namespace st7920 {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

/// Whether the only digits in it are those of m3, m/s2 or CO2. Others make it a time, a date or a
/// list, as in 12:30 or 1h2m, of which the first part would mislead.
bool is_unit(std::string_view unit) {
    const auto is_letter = [unit](std::size_t at) {
        return at < unit.size() && (unit[at] | 0x20) >= 'a' && (unit[at] | 0x20) <= 'z';
    };
    const std::size_t at = unit.find_first_of(decimal_digits);
    return at == unit.npos ||
           ((unit[at] == '2' || unit[at] == '3') &&
            (is_letter(at - 1) || unit.substr(0, at).ends_with('^')) &&
            (at > 1 || unit[0] == 'm') &&
            (at + 1 == unit.size() || unit[at + 1] == '/' || unit[at + 1] == ' ') &&
            unit.find_first_of(decimal_digits, at + 1) == unit.npos);
}

}  // namespace

Quantity quantity_in(std::string_view text, const WarningHandler& warn) {
    const auto take = [&text](std::string_view start) {
        const bool found = text.starts_with(start);
        text.remove_prefix(found ? start.size() : 0);
        return found;
    };
    const auto trim = [&] {
        while (take(" ") || take("\t") || take("\r") || take("\n") || take("\u00A0") ||
               take("\u202F")) {
        }
    };
    trim();
    const bool is_negative = !take("+") && (take("-") || take("\u2212"));
    trim();

    std::string plain(text);
    std::ranges::replace(plain, ',', '.');
    double value = 0;
    const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
    text.remove_prefix(end - plain.data());
    trim();
    text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
    if (error != std::errc() || std::signbit(value) || !std::isfinite(value) || !is_unit(text)) {
        // It does not quote the text, so that a stream of odd ones makes the same warning.
        if (warn) {
            warn(
                {Warning::Kind::no_reading, "a value is missing or is no number, and is left out"});
        }
        return {};
    }
    return {is_negative ? -value : value, text};
}

double parse_reading(std::string_view text, const WarningHandler& handler) {
    return quantity_in(text, handler).number;
}

int round_to_dots(double value) {
    constexpr double most = std::numeric_limits<int>::max();
    return std::isfinite(value) ? static_cast<int>(std::nearbyint(std::clamp(value, -most, most)))
                                : unknown_dots;
}

}  // namespace st7920
