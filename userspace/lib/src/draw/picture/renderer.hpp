// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include <st7920/picture.hpp>

namespace st7920 {

struct __attribute__((visibility("hidden"))) PictureSettings::Values {
    std::optional<Rect> box;
};

}  // namespace st7920
