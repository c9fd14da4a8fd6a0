// SPDX-License-Identifier: MIT
// For the two programs' "did you mean".
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace st7920 {

/// How many letters have to be added, dropped or changed.
inline std::size_t edits_between(std::string_view from, std::string_view to) {
    std::vector<std::size_t> costs(to.size() + 1);
    std::iota(costs.begin(), costs.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = costs[0]++;
        for (std::size_t i = 1; i < costs.size(); ++i) {
            const std::size_t change = diagonal + (letter == to[i - 1] ? 0 : 1);
            diagonal = costs[i];
            costs[i] = std::min({change, costs[i] + 1, costs[i - 1] + 1});
        }
    }
    return costs.back();
}

/// Which of the known words was probably meant, if any is near. All are in lower case.
inline std::optional<std::string_view> likely_word(std::string_view typed,
                                                   std::span<const std::string_view> known) {
    typed = typed.substr(0, 64);
    const auto edits = [typed](std::string_view each) {
        return typed.size() > 2 && (typed.starts_with(each) || each.starts_with(typed))
                   ? std::min<std::size_t>(edits_between(typed, each), 2)
                   : edits_between(typed, each);
    };
    const auto nearest = std::ranges::min_element(known, {}, edits);
    return nearest != known.end() &&
                   edits(*nearest) <= std::min(nearest->size() - 1, 2 + nearest->size() / 8)
               ? std::optional(*nearest)
               : std::nullopt;
}

}  // namespace st7920
