// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

#include <st7920/encoding.hpp>

namespace st7920 {

inline constexpr char32_t replacement_character = U'\uFFFD';

/// A file that is parsed and not shown, such as C source, as UTF-8. No byte in a comment can stop
/// that. Zeros are dropped, and the no-break spaces of a web page become plain ones.
class SourceText {
public:
    SourceText();

    /// Takes the whole file, or its next piece.
    std::string next(std::string_view bytes);

private:
    TextDecoder decoder_;
};

}  // namespace st7920
