// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <st7920/picture.hpp>

#include "draw/picture/colours.hpp"
#include "draw/picture/levels.hpp"
#include "draw/picture/picture_request.hpp"

namespace st7920 {

/// Turns the frames of one picture into dots. It looks at them all before it chooses their levels
/// and their size, so that these do not change while they play.
class Renderer {
public:
    explicit Renderer(PictureRequest request);

    /// What the picture has to fit in.
    [[nodiscard]] Size room() const {
        return {std::max(area_.width, 1), std::max(area_.height, 1)};
    }
    /// All frames have the same size.
    void add(const Picture& frame, const Colours& colours = {}, bool is_drawing = false);
    /// `name` is what a warning calls the picture.
    std::vector<Patch> finish(const std::string& name = "the picture");

private:
    [[nodiscard]] Levels levels() const;
    [[nodiscard]] bool is_automatic() const;
    [[nodiscard]] bool is_shaded(const Levels& levels) const;
    [[nodiscard]] std::vector<Bitmap> to_dots() const;
    [[nodiscard]] int multiple() const;
    [[nodiscard]] Picture enlarged(const Picture& frame, bool by_a_whole_multiple) const;
    void warn_of_plain_result(const std::string& name, bool is_on) const;
    [[nodiscard]] Patch place(const Bitmap& dots) const;

    /// The box, or else the panel.
    Rect area_;
    PictureOptions options_;
    PictureSettings::Values settings_;
    Census census_;
    /// At the size that they will have, unless that depends on what they turn out to be.
    std::vector<ColourPicture> frames_;
    /// Summed over the frames, before they shrank.
    double shaded_ = 0;
    /// Whole pixels a dot, and at least 1.
    int stride_ = 1;
    bool has_shrunk_ = false;
    /// It is unscaled, and larger than the area.
    bool is_too_large_ = false;
    bool is_drawing_ = false;
    bool is_size_open_ = false;
    /// What the picture takes of the area. If that is nothing, its frames are only counted.
    Rect covered_;
    std::size_t unseen_frames_ = 0;
    std::optional<Bitmap> blocks_;
};

}  // namespace st7920
