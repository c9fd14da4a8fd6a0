// SPDX-License-Identifier: MIT
// Whether units differ only in their prefixes. One alone cannot tell: an m may be milli or a metre.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string_view>

namespace st7920 {

struct UnitPrefix {
    std::string_view sign;
    /// Of 1000, or of 1024.
    int power;
};

inline constexpr auto unit_prefixes = std::to_array<UnitPrefix>({{"", 0},
                                                                 {"k", 1},
                                                                 {"K", 1},
                                                                 {"M", 2},
                                                                 {"G", 3},
                                                                 {"T", 4},
                                                                 {"P", 5},
                                                                 {"m", -1},
                                                                 {"u", -2},
                                                                 {"µ", -2},
                                                                 {"μ", -2},
                                                                 {"n", -3}});

/// Of each unit.
using UnitPowers = std::map<std::string_view, int>;

/// Sets the powers, if each unit is `base` after a prefix. A bare number has neither, and a size
/// may leave out its B.
inline bool find_powers(UnitPowers& powers, std::string_view base) {
    for (auto& [unit, power] : powers) {
        const auto* const found =
            std::ranges::find_if(unit_prefixes, [&, &whole = unit](const auto& prefix) {
                if (!whole.starts_with(prefix.sign)) {
                    return false;
                }
                std::string_view rest = whole.substr(prefix.sign.size());
                rest.remove_prefix(prefix.power > 0 && rest.starts_with('i') ? 1 : 0);
                return rest == base ||
                       (rest.empty() && (prefix.power == 0 || (base == "B" && prefix.power > 0)));
            });
        if (found == unit_prefixes.end()) {
            return false;
        }
        power = found->power;
    }
    return true;
}

/// Sets the powers and returns what they are of, or nothing if the units have no base in common.
inline std::optional<double> find_step(UnitPowers& powers) {
    const auto any_has = [&](char letter, std::size_t at) {
        return std::ranges::any_of(powers, [=](const auto& each) {
            return each.first.size() > at && each.first[at] == letter;
        });
    };
    // df, du and free count in 1024s.
    if (find_powers(powers, "B")) {
        return any_has('k', 0) ? 1000 : 1024;
    }
    const std::string_view any = powers.rbegin()->first;
    // A prefix has up to two bytes, as Mi and µ do.
    for (std::size_t length = 0; length <= 2 && length < any.size(); ++length) {
        if (find_powers(powers, any.substr(length))) {
            return any_has('i', 1) ? 1024 : 1000;
        }
    }
    return std::nullopt;
}

}  // namespace st7920
