// SPDX-License-Identifier: MIT
// Between the public description of a panel and the ioctls' one.
#pragma once

#include <optional>
#include <string>

#include <st7920/panel.hpp>

#include "base/core.hpp"

namespace st7920 {

/// Throws UsageError for a panel that cannot exist.
void check_description(const Description& description);

/// A serial 128x64 panel with the GB2312 ROM, and nothing else wired.
st7920_info default_panel();

/// `panel`, changed in whatever `description` states.
st7920_info described(st7920_info panel, const Description& description);

/// The first thing in which `panel` is not as described, like "its rom is gb, not big5".
std::optional<std::string> contradiction(const st7920_info& panel, const Description& description);

/// A description that states everything.
Description description_of(const st7920_info& panel);

inline st7920_geometry geometry_of(const st7920_info& panel) {
    return {panel.width, panel.height, panel.rotation};
}

Info public_info(const st7920_info& panel, Driver driver);

}  // namespace st7920
