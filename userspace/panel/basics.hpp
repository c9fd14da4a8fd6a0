// SPDX-License-Identifier: MIT
// What every part of st7920-panel uses.
#pragma once

#include <chrono>
#include <span>
#include <string>
#include <string_view>

namespace st7920::panel {

using namespace std::chrono_literals;

/// Setting the system's time does not move this clock, so all that is timed goes by it.
using Clock = std::chrono::steady_clock;
using Time = Clock::time_point;
using Duration = Clock::duration;

inline constexpr Time never = Time::max();
inline constexpr std::string_view no_reading = "--";

/// A line on standard error, which for the service is the journal.
void report(std::string_view message);

/// Without blanks at either end. A no-break space, as text from a web page has, is one too.
std::string_view trimmed(std::string_view text);
/// Takes the first word off the text, and the blanks after it.
std::string_view take_word(std::string_view& text);
/// What follows the last digit.
std::string_view unit_in(std::string_view text);
/// The last line that is not blank.
std::string_view last_line(std::string_view text);
/// Bytes from anywhere as UTF-8, with a mark for each that cannot be decoded.
std::string as_text(std::string_view bytes);

/// Throws UsageError: there is no such `what`, and which of the known words was probably meant.
[[noreturn]] void throw_unknown(std::string_view what, std::string_view word,
                                std::span<const std::string_view> known);

}  // namespace st7920::panel
