// SPDX-License-Identifier: MIT
// How the tool puts a panel's state into words, wherever it does.
#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

#include <st7920/display.hpp>

namespace st7920::ctl {

inline std::string describe(const Timing& timing) {
    return fmt::format("{}: byte gap {} ns, switch gap {} ns, mode gap {} ns", name(timing.profile),
                       timing.byte_gap.count(), timing.switch_gap.count(), timing.mode_gap.count());
}

inline std::string describe_conversion(const Display& display) {
    return fmt::format("{}{}", name(display.conversion()), display.inverted() ? ", inverted" : "");
}

inline std::vector<std::string> plane_words(Planes planes) {
    std::vector<std::string> shown;
    for (const auto& [on, word] :
         {std::pair(planes.text, "text"), std::pair(planes.canvas, "canvas"),
          std::pair(planes.framebuffer, "framebuffer")}) {
        if (on) {
            shown.emplace_back(word);
        }
    }
    return shown;
}

inline const char* cursor_word(CursorStyle style) {
    if (style.underline) {
        return style.blink ? "both" : "underline";
    }
    return style.blink ? "blink" : "off";
}

}  // namespace st7920::ctl
