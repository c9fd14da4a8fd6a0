// SPDX-License-Identifier: MIT
// A modelled panel, kept in a user's file together with the driver's state.
#pragma once

#include <functional>

#include "backend/spec.hpp"
#include "base/core.hpp"
#include "model/chip.hpp"

namespace st7920 {

/// Lets something other than the driver at the chip, untimed. The next update restores the wanted
/// state. If `disturb` throws, the file keeps its chip. Returns what the panel is.
st7920_info disturb_sim(const SimSpec& spec, const Description& description,
                        const std::function<void(model::Chip&)>& disturb);

}  // namespace st7920
