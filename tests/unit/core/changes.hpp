// SPDX-License-Identifier: MIT
// Random things that clients do. All of them are valid.
#pragma once

#include "rig.hpp"

namespace st7920::test {

st7920_text random_text(const Screen& screen, Random& random);
st7920_pixels random_pixels(const Screen& screen, Random& random);
st7920_modes random_modes(const Screen& screen, Random& random);
// A profile, or custom gaps anywhere in their range.
st7920_timing random_timing(Random& random);

// One request, write() or framebuffer update.
void change_something(Screen& screen, Random& random);
// Fills every memory and picks every mode, but leaves the glass on with all planes showing.
void change_everything(Screen& screen, Random& random);

}  // namespace st7920::test
