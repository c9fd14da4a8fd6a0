// SPDX-License-Identifier: MIT
#include "screen/painting.hpp"

#include <st7920/shapes.hpp>

namespace st7920::panel {

void paint(Display& display, const Frame& frame) {
    erase_all(display);
    display.draw(frame.dots);
    display.show_drawing();
    const auto in = [](const Rect& box) {
        TextSettings settings;
        settings.set_position(box.x, box.y).set_box({box.width, box.height}).set_ink(Ink::set);
        return settings;
    };
    for (const auto& [text, font, box, align, offset] : frame.labels) {
        TextSettings settings = in(box);
        settings.set_font(*font).set_align(align);
        offset ? settings.set_offset(*offset) : settings.set_wrap(true).set_valign(VAlign::middle);
        draw_text(display, text, settings);
    }
    for (const auto& [text, box] : frame.codes) {
        try {
            draw_qr(display, box, text);
        } catch (const UsageError&) {
            draw_text(display, "Too long", in(box).set_wrap(true).set_valign(VAlign::middle));
        }
    }
}

}  // namespace st7920::panel
