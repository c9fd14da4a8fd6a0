// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include <st7920/picture_file.hpp>

#include "draw/picture/renderer.hpp"

namespace st7920 {

/// For showing an animation that takes long to read. Either may throw, to end the reading.
struct ReadingProgress {
    /// After the look at each frame but the first.
    std::function<void(const Renderer&)> looked = {};
    /// Is given each frame as it is made, if they are too many to be made all at once.
    std::function<void(const Animation::Frame&)> made = {};
};

Animation read_frames(Input& input, Size panel, const PictureSettings::Values& settings,
                      const ReadingProgress& progress = {});

}  // namespace st7920
