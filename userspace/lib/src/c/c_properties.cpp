// SPDX-License-Identifier: MIT
// The C interface's numbers for a panel's description, modes and status.
#include "base/check_index.hpp"
#include "c/handles.hpp"

using namespace st7920;

namespace {

int bits_if(bool condition, int bits) {
    return condition ? bits : 0;
}

std::int64_t get_property(const Display& display, st7920_property property) {
    const Info& info = display.info();
    switch (property) {
        case ST7920_PROPERTY_WIDTH:
            return info.view.width;
        case ST7920_PROPERTY_HEIGHT:
            return info.view.height;
        case ST7920_PROPERTY_ROTATION:
            return info.rotation;
        case ST7920_PROPERTY_ROM:
            return static_cast<int>(info.rom);
        case ST7920_PROPERTY_BUS:
            return static_cast<int>(info.bus);
        case ST7920_PROPERTY_FEATURES:
            return bits_if(info.has_reset, ST7920_FEATURE_RESET) |
                   bits_if(info.can_read, ST7920_FEATURE_READ) |
                   bits_if(info.has_backlight, ST7920_FEATURE_BACKLIGHT) |
                   bits_if(info.revision == Revision::c2,
                           ST7920_FEATURE_ICONS | ST7920_FEATURE_SLEEP);
        case ST7920_PROPERTY_HAS_KNOB:
            return bits_if(display.has_knob(), 1);
        case ST7920_PROPERTY_HAS_BEEPER:
            return bits_if(display.has_beeper(), 1);
        case ST7920_PROPERTY_BRIGHTNESS:
            return display.brightness();
        case ST7920_PROPERTY_POWER:
            return static_cast<int>(display.modes().power);
        case ST7920_PROPERTY_BACKLIGHT:
            return bits_if(display.modes().backlight, 1);
        case ST7920_PROPERTY_PLANES:
            return bits_if(display.modes().planes.text, ST7920_PLANE_TEXT) |
                   bits_if(display.modes().planes.canvas, ST7920_PLANE_CANVAS) |
                   bits_if(display.modes().planes.framebuffer, ST7920_PLANE_FRAMEBUFFER);
        case ST7920_PROPERTY_CURSOR:
            return bits_if(display.modes().cursor.underline, ST7920_CURSOR_UNDERLINE) |
                   bits_if(display.modes().cursor.blink, ST7920_CURSOR_BLINK);
        case ST7920_PROPERTY_CURSOR_ROW:
            return display.modes().row;
        case ST7920_PROPERTY_CURSOR_COLUMN:
            return display.modes().column;
        case ST7920_PROPERTY_SHIFT:
            return display.modes().shift;
        case ST7920_PROPERTY_SCROLL:
            return display.modes().scroll;
        case ST7920_PROPERTY_REVERSE:
            return display.modes().reverse;
        case ST7920_PROPERTY_REPAIR_MS:
            return display.modes().repair_period.count();
        case ST7920_PROPERTY_TIMING:
            return static_cast<int>(display.timing().profile);
        case ST7920_PROPERTY_BLANKED:
            return bits_if(display.status().blanked, 1);
        case ST7920_PROPERTY_PENDING:
            return bits_if(display.status().pending, 1);
        case ST7920_PROPERTY_ERROR:
            return display.status().error;
        case ST7920_PROPERTY_FRAMES:
            return static_cast<std::int64_t>(display.status().frames);
        case ST7920_PROPERTY_BYTES:
            return static_cast<std::int64_t>(display.status().bytes);
        case ST7920_PROPERTY_TRANSFERS:
            return static_cast<std::int64_t>(display.status().transfers);
        case ST7920_PROPERTY_ERRORS:
            return static_cast<std::int64_t>(display.status().errors);
        case ST7920_PROPERTY_REPAIRS:
            return static_cast<std::int64_t>(display.status().repairs);
    }
    throw_usage_error(fmt::format("there is no property {}", static_cast<int>(property)));
}

void set_property(Display& display, st7920_property property, int value) {
    const auto has = [value](int bit) { return (value & bit) != 0; };
    switch (property) {
        case ST7920_PROPERTY_POWER:
            return display.set_power(enumerator("power state", value, Power::sleep));
        case ST7920_PROPERTY_BACKLIGHT:
            return display.set_backlight(value != 0);
        case ST7920_PROPERTY_PLANES:
            check_index("set of planes", value, 2 * ST7920_PLANE_CANVAS);
            return display.set_planes({.text = has(ST7920_PLANE_TEXT),
                                       .canvas = has(ST7920_PLANE_CANVAS),
                                       .framebuffer = has(ST7920_PLANE_FRAMEBUFFER)});
        case ST7920_PROPERTY_CURSOR:
            check_index("cursor style", value, 2 * ST7920_CURSOR_BLINK);
            return display.set_cursor({has(ST7920_CURSOR_UNDERLINE), has(ST7920_CURSOR_BLINK)});
        case ST7920_PROPERTY_CURSOR_ROW:
            return display.move_cursor(value, display.modes().column);
        case ST7920_PROPERTY_CURSOR_COLUMN:
            return display.move_cursor(display.modes().row, value);
        case ST7920_PROPERTY_SHIFT:
            return display.set_shift(value);
        case ST7920_PROPERTY_SCROLL:
            return display.set_scroll(value);
        case ST7920_PROPERTY_REVERSE:
            return display.set_reverse(value);
        case ST7920_PROPERTY_REPAIR_MS:
            return display.set_repair_period(std::chrono::milliseconds(value));
        case ST7920_PROPERTY_TIMING:
            return display.set_timing({enumerator("timing profile", value, Profile::fast)});
        case ST7920_PROPERTY_BRIGHTNESS:
            return display.set_brightness(value);
        default:
            throw_usage_error(
                fmt::format("the property {} cannot be set", static_cast<int>(property)));
    }
}

}  // namespace

int64_t st7920_display_get(st7920_display* display, st7920_property property) {
    return guarded([&] { return get_property(display_of(display), property); });
}

int st7920_display_set(st7920_display* display, st7920_property property, int value) {
    return guarded([&] {
        set_property(display_of(display), property, value);
        display->has_drawn = display->has_drawn && property != ST7920_PROPERTY_POWER;
    });
}
