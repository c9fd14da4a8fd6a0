// SPDX-License-Identifier: MIT
#include "model/config.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace st7920::model {

std::optional<Timing> Timing::named(std::string_view name) {
    if (name == "datasheet") {
        return datasheet();
    }
    if (name == "standard") {
        return standard();
    }
    if (name == "fast") {
        return fast();
    }
    return std::nullopt;
}

void validate(Panel panel) {
    if (std::ranges::find(all_panels, panel) == std::end(all_panels)) {
        throw std::invalid_argument(
            fmt::format("no ST7920 panel has {}x{} dots", panel.width, panel.height));
    }
}

}  // namespace st7920::model
