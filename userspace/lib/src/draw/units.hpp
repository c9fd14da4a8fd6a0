// SPDX-License-Identifier: MIT
// The readings of one graph, which have to be in one unit.
#pragma once

#include <cmath>
#include <span>
#include <string_view>
#include <vector>

#include <st7920/shapes.hpp>

namespace st7920 {

struct Quantity {
    /// NaN if the text has none.
    double number = NAN;
    /// A part of the text.
    std::string_view unit = {};
};

Quantity quantity_in(std::string_view text, const WarningHandler& warn);

struct PlotNumbers {
    std::vector<double> values;
    GraphRange range;
};

/// Where the prefixes differ, all is given in the smallest that a value has.
PlotNumbers in_one_unit(const Plot& plot, const WarningHandler& warn);

}  // namespace st7920
