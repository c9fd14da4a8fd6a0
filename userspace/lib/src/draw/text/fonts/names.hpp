// SPDX-License-Identifier: MIT
// From a font's name to its file.
#pragma once

#include <optional>
#include <string>

namespace st7920 {

struct FontFile {
    std::string path;
    /// Which of the fonts in a collection.
    int index = 0;
    /// It is large, and only ever replaced by a package, which leaves an open file as it is.
    bool may_be_mapped = false;
    /// The path of a font of the same height, for what this one lacks.
    std::string companion = {};
};

/// One of X11's or the console's.
std::optional<FontFile> find_bitmap_font(const std::string& name);

/// A path, a bitmap font or a family of fontconfig's, in that order. Throws if it is none.
FontFile find_font(const std::string& name);

}  // namespace st7920
