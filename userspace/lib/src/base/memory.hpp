// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

namespace st7920 {

/// Throws if decoding a picture would take more memory than is free. Linux would grant the memory,
/// and then kill this or another program when it is touched.
void check_memory(std::int64_t bytes, const char* cure = "scale it down on another computer");

}  // namespace st7920
