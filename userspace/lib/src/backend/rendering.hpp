// SPDX-License-Identifier: MIT
// What a display shows, as the chip model draws it.
#pragma once

#include <st7920/bitmap.hpp>

#include "base/core.hpp"
#include "model/chip.hpp"

namespace st7920 {

/// An untimed model of that panel.
model::Config model_config(const st7920_info& panel);

/// Throws Error if the stand-in font is needed and missing.
Bitmap glass_of(const model::State& chip, const model::Config& config);

/// What a chip shows once it has been sent the screen that shows.
Bitmap glass_of(const st7920_panel& panel);

}  // namespace st7920
