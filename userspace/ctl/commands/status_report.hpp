// SPDX-License-Identifier: MIT
// What the two forms of the status report share.
#pragma once

#include <string>
#include <vector>

#include <st7920/display.hpp>

namespace st7920::ctl {

/// Set if the backlight is on, and not fully.
std::optional<int> dimmed_to(const Display& display);
std::vector<std::string> feature_words(const Info& info);
std::vector<int> reversed_lines(const Modes& modes);
std::vector<std::string> text_rows(const Display& display, int count);

std::string status_as_json(const Display& display);

}  // namespace st7920::ctl
