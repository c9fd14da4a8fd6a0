// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

namespace st7920 {

/// The front screen that shows, as one back end sees it.
struct FrontState {
    bool is_held = false;
    /// This back end draws on it, as its holder or as something that the holder has started.
    bool is_ours = false;
    /// A process, or 0 if that is out of sight.
    int holder = 0;
    /// Without the module, what tells it from every other front screen. 0 if there is none.
    std::uint64_t id = 0;
};

}  // namespace st7920
