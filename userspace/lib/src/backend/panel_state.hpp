// SPDX-License-Identifier: MIT
// What is kept between commands for a panel that has no kernel module to keep it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/core.hpp"

namespace st7920 {

struct PanelState {
    /// Empty text and canvas planes, for a chip that is yet to be initialised.
    explicit PanelState(const st7920_info& panel);

    st7920_screen screen{};
    st7920_sent sent{};
    st7920_status status{};          ///< the counters and the error
    std::vector<std::uint8_t> chip;  ///< the saved model, for a sim: panel
};

std::vector<std::uint8_t> encode_state(const PanelState& state);

/// Throws Error, whose message follows a file's name, for what encode_state() cannot have made.
PanelState decode_state(std::span<const std::uint8_t> bytes);

}  // namespace st7920
