// SPDX-License-Identifier: MIT
#include <set>

#include <st7920/text.hpp>

#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

enum class Part { text, graphics, glyphs, icons };

void clear_glass(Display& display) {
    display.clear_text();
    display.clear_canvas();
    if (display.info().revision == Revision::c2) {
        display.set_icons({});
    }
    display.borrow_planes({.text = true, .canvas = true});
    display.move_cursor(0, 0);
    display.set_shift(0);
    display.set_scroll(0);
    display.set_reverse(0);
}

void clear_part(Display& display, Part part) {
    switch (part) {
        case Part::text:
            erase_text(display);
            display.move_cursor(0, 0);
            break;
        case Part::graphics:
            erase_graphics(display);
            break;
        case Part::glyphs:
            for (int slot = 0; slot < glyph_slots; ++slot) {
                display.set_glyph(slot, Bitmap(glyph_size, glyph_size));
            }
            break;
        case Part::icons:
            display.set_icons({});
            break;
    }
}

}  // namespace

void add_clear_command(Command& tool) {
    Command& command = tool.command("clear", "Empty the display, or one part of the memory");
    command
        .describe(
            "With no argument: erases text, graphics and icons, hides the console, undoes shift, "
            "scroll and reverse, and sends the cursor home. The glyphs are kept.")
        .example("st7920-ctl clear", "Start afresh")
        .example("st7920-ctl clear text", "Keep the picture under the text");
    auto& parts = command.arguments<std::set<Part>>();
    command
        .word(
            "PART", {"text", "graphics", "glyphs", "icons"},
            [&parts](std::size_t index) { parts.insert(static_cast<Part>(index)); },
            "Erase only this")
        .repeated();
    command.on_run([&parts](Session& session) {
        Display& display = session.display();
        if (parts.empty()) {
            clear_glass(display);
        }
        for (const Part part : parts) {
            clear_part(display, part);
        }
        display.commit();
    });
}

}  // namespace st7920::ctl
