// SPDX-License-Identifier: MIT
#include "draw/units.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <optional>
#include <string>

#include "unit_prefixes.hpp"

namespace st7920 {
namespace {

/// "1,020" is 1.02 beside 0,98, but 1020 beside 995.
void read_thousands(std::span<Quantity> quantities, std::span<const PlotValue> values) {
    // Sums of logarithms, and their counts
    std::array<double, 2> sums{};
    std::array<int, 2> counts{};
    std::vector<Quantity*> grouped;
    for (std::size_t at = 0; at < values.size(); ++at) {
        const auto* const text = std::get_if<std::string>(&values[at]);
        const double size = std::abs(quantities[at].number);
        const std::size_t comma = text != nullptr ? text->find(',') : std::string::npos;
        const bool has_comma = comma != std::string::npos;
        if (!(size > 0)) {
            continue;
        }
        if (has_comma && (size < 1 || size >= 1000 ||
                          std::min(text->find_first_not_of("0123456789", comma + 1),
                                   text->size()) != comma + 4)) {
            return;
        }
        sums[has_comma ? 1 : 0] += std::log10(size);
        ++counts[has_comma ? 1 : 0];
        grouped.insert(grouped.end(), has_comma ? 1 : 0, &quantities[at]);
    }
    if (counts[0] > 0 && counts[1] > 0 && sums[0] / counts[0] - sums[1] / counts[1] > 1.5) {
        for (Quantity* each : grouped) {
            each->number *= 1000;
        }
    }
}

}  // namespace

PlotNumbers in_one_unit(const Plot& plot, const WarningHandler& warn) {
    std::vector<PlotValue> given = plot.values;
    given.insert(given.end(), {plot.min, plot.max});
    std::vector<Quantity> all;
    UnitPowers powers;
    // Zero is the same in any unit, and a bare limit is in that of the values.
    const auto has_unit = [&](std::size_t at) {
        return std::abs(all[at].number) > 0 && (at < plot.values.size() || !all[at].unit.empty());
    };
    for (const PlotValue& value : given) {
        const auto* const text = std::get_if<std::string>(&value);
        all.push_back(text != nullptr ? quantity_in(*text, warn)
                                      : Quantity{std::get<double>(value)});
        if (has_unit(all.size() - 1)) {
            powers[all.back().unit] = 0;
        }
    }
    const std::span<Quantity> values = std::span(all).first(plot.values.size());
    if (powers.size() <= 1) {
        read_thousands(all, given);
    } else if (const std::optional<double> step = find_step(powers)) {
        std::optional<int> least;
        for (const Quantity& each : values) {
            if (std::abs(each.number) > 0) {
                least = std::min(least.value_or(INT_MAX), powers.at(each.unit));
            }
        }
        for (std::size_t at = 0; at < all.size() && least; ++at) {
            if (has_unit(at)) {
                all[at].number *= std::pow(*step, powers.at(all[at].unit) - *least);
            }
        }
    } else {
        tell(warn, {Warning::Kind::mixed_units,
                    "the graph's values differ in their units, and only their numbers count",
                    "give them all in one unit"});
    }
    PlotNumbers numbers = {{}, {all[values.size()].number, all.back().number}};
    for (const Quantity& each : values) {
        numbers.values.push_back(each.number);
    }
    return numbers;
}

}  // namespace st7920
