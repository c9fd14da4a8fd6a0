// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <st7920/picture.hpp>

#include "draw/picture/colours.hpp"
#include "draw/picture/flat.hpp"
#include "draw/picture/levels.hpp"
#include "draw/picture/picture_request.hpp"

namespace st7920 {

/// Turns the frames of one picture into dots. It looks at them all before it chooses their levels
/// and their size, so that these do not change while they play. Of a long animation it keeps only a
/// sample, so each frame has to come a second time.
class Renderer {
public:
    explicit Renderer(PictureRequest request);

    /// What the picture has to fit in.
    [[nodiscard]] Size room() const {
        return {std::max(area_.width, 1), std::max(area_.height, 1)};
    }
    /// All frames have the same size.
    void add(const Picture& frame, const Colours& colours = {}, bool is_drawing = false);
    /// The first frame, by what has been seen so far.
    [[nodiscard]] Patch preview() const;
    [[nodiscard]] bool has_kept_all() const { return sample_step_ == 1; }

    /// If it has kept all, their patches. `name` is what a warning calls the picture.
    std::vector<Patch> finish(const std::string& name = "the picture");
    /// If not, this takes them again in their order.
    Patch render(const ColourPicture& frame) { return patch_of(scaled(frame.grey, frame.colours)); }
    void warn_of_result(const std::string& name) const;

private:
    [[nodiscard]] Levels levels() const;
    [[nodiscard]] bool is_automatic() const;
    [[nodiscard]] bool is_shaded(const Levels& levels) const;
    [[nodiscard]] ColourPicture scaled(const Picture& frame, const Colours& colours) const;
    void keep(ColourPicture frame);
    [[nodiscard]] FrameToDots choose_method() const;
    Patch patch_of(const ColourPicture& frame);
    [[nodiscard]] int multiple() const;
    [[nodiscard]] Picture enlarged(const Picture& frame, bool by_a_whole_multiple) const;
    void warn_of_plain_result(const std::string& name, bool is_on) const;
    [[nodiscard]] Patch place(Bitmap dots) const;

    /// The box, or else the panel.
    Rect area_;
    PictureOptions options_;
    PictureSettings::Values settings_;
    Census census_;
    /// At the size that they will have, unless that depends on what they turn out to be.
    std::vector<ColourPicture> frames_;
    /// Of the frames that were added, those are every so many.
    int sample_step_ = 1;
    int count_ = 0;
    /// What is shown of a frame, and at what size.
    Rect source_;
    Rect target_;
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
    std::optional<Bitmap> blocks_;
    FrameToDots method_;
    /// Whether any dot of any frame has come out so.
    bool has_on_ = false;
    bool has_off_ = false;
};

}  // namespace st7920
