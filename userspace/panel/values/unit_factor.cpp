// SPDX-License-Identifier: MIT
#include "values/unit_factor.hpp"

#include <cmath>

#include "lower_case.hpp"
#include "unit_prefixes.hpp"

namespace st7920::panel {

// Sizes are typed in any case and may leave out their B. The built-in values count in 1024s.
double size_of(std::string_view unit) {
    const std::string lower = lower_case(unit);
    const std::size_t power = std::string_view("kmgt").find(lower[0]) + 1;
    if (power == 0 || unit == "m" || unit == "g") {
        return 1;
    }
    const std::string rest = lower.substr(lower[1] == 'i' ? 2 : 1);
    return rest.empty() || (rest[0] == 'b' && !rest.starts_with("bar")) ? std::pow(1024, power) : 1;
}

std::optional<double> factor_between(std::string_view from, std::string_view to) {
    if (size_of(from) > 1 || size_of(to) > 1) {
        return size_of(from) / size_of(to);
    }
    UnitPowers powers = {{from, 0}, {to, 0}};
    const std::optional<double> step =
        from.empty() || to.empty() ? std::nullopt : find_step(powers);
    return step ? std::optional(std::pow(*step, powers[from] - powers[to])) : std::nullopt;
}

}  // namespace st7920::panel
