// SPDX-License-Identifier: MIT
#pragma once

#include <cstdlib>
#include <string>

namespace st7920 {

/// An empty variable counts as unset.
inline std::string from_environment(const char* variable, const char* otherwise) {
    const char* const named = secure_getenv(variable);
    return named != nullptr && *named != '\0' ? named : otherwise;
}

}  // namespace st7920
