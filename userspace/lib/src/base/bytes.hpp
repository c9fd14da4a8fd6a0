// SPDX-License-Identifier: MIT
// Numbers and words in the bytes of a file. Bytes past its end count as zeros.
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

inline std::uint32_t big_endian(std::string_view bytes, std::size_t at, std::size_t size) {
    std::uint32_t value = 0;
    for (std::size_t index = at; index < at + size; ++index) {
        value = value << 8 | little_endian(bytes, index, 1);
    }
    return value;
}

/// Whether `magic` is at that place.
inline bool has_at(std::string_view bytes, std::size_t at, std::string_view magic) {
    return at <= bytes.size() && bytes.substr(at).starts_with(magic);
}

inline bool contains(std::string_view bytes, std::string_view part) {
    return bytes.find(part) != bytes.npos;
}

}  // namespace st7920
