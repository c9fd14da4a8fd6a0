// SPDX-License-Identifier: MIT
// All the defaults, checks and placement of a picture. The tool, the C interface and the overloads
// only fill in the settings.
#pragma once

#include <optional>

#include <st7920/picture.hpp>
#include <st7920/shapes.hpp>

namespace st7920 {

/// What is known of a C array from elsewhere than its file.
struct ArrayHints {
    std::optional<std::string> name = {};
    std::optional<Size> size = {};
    std::optional<BitOrder> order = {};

    /// Warns if there is any, for `what`, which is no C array.
    void ignore(const std::string& what, const WarningHandler& warn) const;
};

struct __attribute__((visibility("hidden"))) PictureSettings::Values {
    std::optional<Rect> box;
    std::optional<Point> position;
    /// Of an unscaled picture, from the corner of its box.
    Point corner;
    std::optional<Scaling> scaling;
    std::optional<Dither> dither;
    bool invert = false;
    std::optional<Ink> ink;
    std::optional<int> loops;
    bool stretch = true;
    std::optional<int> threshold;
    ArrayHints array;
    WarningHandler warn;
    /// Sixteen dots are too few for dithering.
    bool is_glyph = false;
};

struct PictureRequest {
    /// The box, or else the panel.
    Rect area;
    /// With nothing left to a default.
    PictureOptions options;
    PictureSettings::Values settings;
};

/// The settings of the calls that take none.
PictureSettings unstretched();

/// For the calls that take options.
PictureSettings::Values with_options(PictureSettings::Values settings,
                                     const PictureOptions& options);

/// Throws UsageError for settings that contradict each other, or pass a limit.
PictureRequest complete_picture(Size panel, PictureSettings::Values settings);

}  // namespace st7920
