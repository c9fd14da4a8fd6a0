// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>

#include <st7920/bitmap.hpp>

namespace st7920::ctl {

/// Where a picture of the glass is to go, checked before any work is done.
class ScreenshotFile {
public:
    enum class Format { pbm, png };

    /// Without a `format` the name's ending decides, and "-" is a PBM on standard output.
    explicit ScreenshotFile(std::string path, std::optional<Format> format = {});

    void save(const Bitmap& glass, bool lit = true) const;

private:
    std::string path_;
    Format format_;
};

}  // namespace st7920::ctl
