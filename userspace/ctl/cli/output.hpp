// SPDX-License-Identifier: MIT
// What the tool says on standard output and standard error.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <st7920/bitmap.hpp>
#include <st7920/error.hpp>

namespace st7920::ctl {

/// Writes to standard output at once. Throws Error if it cannot.
void print(std::string_view text);

/// Writes "st7920-ctl: MESSAGE" to standard error as one line, with control characters spelt out.
void report(std::string_view message);

/// The error's message, with the tool's own option where that is the cure.
std::string explain(const Error& error);
std::string explain(const Notice& notice);

std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// "1 breach" or "2 breaches".
std::string counted(std::size_t count, std::string_view one, std::string_view many);

/// The dots in a frame, drawn with half blocks: a character is one dot wide and two high.
std::string draw_in_blocks(const Bitmap& dots);

}  // namespace st7920::ctl
