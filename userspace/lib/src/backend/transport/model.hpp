// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "backend/panel_state.hpp"
#include "backend/transport/connection.hpp"

namespace st7920 {

/// Wires to the chip model in `state`, on a modelled clock. The model holds them to the panel's
/// timing, and a breach fails like a bus error.
std::unique_ptr<Wires> wires_to_model(const PanelState& state);

}  // namespace st7920
