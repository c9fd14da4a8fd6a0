// SPDX-License-Identifier: MIT
// Numbers in the headers of files. Bytes past the end count as zeros.
#pragma once

#include <cstdint>
#include <string_view>

namespace st7920 {

inline std::uint32_t little_endian(std::string_view bytes, std::size_t at, std::size_t size) {
    std::uint32_t value = 0;
    for (std::size_t index = at + size; index-- > at;) {
        value = value << 8 | (index < bytes.size() ? static_cast<std::uint8_t>(bytes[index]) : 0);
    }
    return value;
}

}  // namespace st7920
