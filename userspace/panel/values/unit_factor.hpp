// SPDX-License-Identifier: MIT
// For values whose unit changes with their size, as from 950 W to 1.1 kW.
#pragma once

#include <optional>
#include <string_view>

namespace st7920::panel {

/// How many bytes or bits the unit of a size is, as in 1.5G or 300 kB/s. 1 for any other unit.
double size_of(std::string_view unit);

/// What takes a number from one unit to the other, if that can be told. A bare number may be in
/// any unit, except that beside a size it is in bytes.
std::optional<double> factor_between(std::string_view from, std::string_view to);

}  // namespace st7920::panel
