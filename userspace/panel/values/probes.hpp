// SPDX-License-Identifier: MIT
// Readings that take no command: the built-in ones, and files.
#pragma once

#include <cmath>
#include <functional>
#include <span>

#include "basics.hpp"

namespace st7920::panel {

struct Sample {
    std::string text;
    /// Of a built-in value, whose text is rounded and has a unit.
    double number = NAN;
    /// How old it was when it was read.
    Duration age = {};
};

/// Throws Error if there is no reading. It may take for ever, as on a disk that has gone.
using Probe = std::function<Sample()>;

struct BuiltIn {
    std::string_view name;
    Probe (*probe_for)(const std::string& argument);
    bool takes_argument;
    /// Zero for the clock, which is read as each of its seconds begins.
    Duration every;
    /// The characters that its text can have as a rule, so that there is room from the start.
    int width = 0;
    bool is_percent = false;
};

std::span<const BuiltIn> built_ins();
const BuiltIn* find_built_in(std::string_view name);
Probe probe_for_file(const std::string& path);

}  // namespace st7920::panel
