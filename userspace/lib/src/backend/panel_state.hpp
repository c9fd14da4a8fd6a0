// SPDX-License-Identifier: MIT
// What is kept between commands for a panel that has no kernel module to keep it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/core.hpp"
#include "model/state.hpp"

namespace st7920 {

struct PanelState {
    /// Empty text and canvas planes, for a chip that is yet to be initialised.
    explicit PanelState(const st7920_info& info);

    st7920_panel panel{};
    int brightness = 100;  ///< of a model's backlight, in percent
    st7920_sent sent{};
    st7920_status status{};            ///< the counters, the error, and flags for the bus's faults
    std::optional<model::State> chip;  ///< for a sim: panel
};

std::vector<std::uint8_t> encode_state(const PanelState& state);

/// Throws Error, whose cause follows a file's name, for what encode_state() cannot have made.
PanelState decode_state(std::span<const std::uint8_t> bytes, bool with_chip);

}  // namespace st7920
