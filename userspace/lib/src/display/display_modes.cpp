// SPDX-License-Identifier: MIT
// A Display's modes and timing.
#include <fmt/core.h>

#include <algorithm>

#include "base/check_index.hpp"
#include "display/display_impl.hpp"

namespace st7920 {
namespace {

template <typename Field>
void set_mode(Staging& staging, unsigned mask, Field st7920_modes::*field, unsigned value) {
    st7920_modes modes{};
    modes.mask = mask;
    modes.*field = value;
    if (const int error = staging.set(modes); error != 0) {
        throw_system_error(-error, "cannot set the panel's modes");
    }
}

unsigned bit_if(bool condition, unsigned bit) {
    return condition ? bit : 0;
}

Planes planes_of(std::uint64_t bits) {
    return {.text = (bits & ST7920_PLANE_TEXT) != 0,
            .canvas = (bits & ST7920_PLANE_CANVAS) != 0,
            .framebuffer = (bits & ST7920_PLANE_FRAMEBUFFER) != 0};
}

unsigned bits_of(const Display& display, Planes planes) {
    if (planes.framebuffer && display.info().driver != Driver::kernel) {
        throw_error(fmt::format("{} has no framebuffer", display.spec()),
                    "that takes the kernel module", EOPNOTSUPP);
    }
    return bit_if(planes.text, ST7920_PLANE_TEXT) | bit_if(planes.canvas, ST7920_PLANE_CANVAS) |
           bit_if(planes.framebuffer, ST7920_PLANE_FRAMEBUFFER);
}

void require_module_settings(const Display& display) {
    if (!display.has_module_settings()) {
        throw_error(fmt::format("{} has no such setting", display.spec()),
                    display.info().driver == Driver::kernel
                        ? "its module is older than this program; reboot to finish the upgrade"
                        : "that takes the kernel module",
                    EOPNOTSUPP);
    }
}

// Out of range stays out of range.
u32 saturated(std::chrono::nanoseconds gap) {
    return std::clamp<std::int64_t>(gap.count(), 0, UINT32_MAX);
}

}  // namespace

Modes Display::modes() const {
    const st7920_modes& modes = impl_->screen().modes;
    return {.planes = planes_of(modes.planes),
            .power = static_cast<Power>(modes.power),
            .backlight = info().has_backlight && modes.backlight != 0,
            .cursor = {.underline = (modes.cursor & ST7920_CURSOR_UNDERLINE) != 0,
                       .blink = (modes.cursor & ST7920_CURSOR_BLINK) != 0},
            .row = modes.row,
            .column = modes.column,
            .entry = {.leftwards = (modes.entry & ST7920_ENTRY_DECREMENT) != 0,
                      .shift_display = (modes.entry & ST7920_ENTRY_SHIFT) != 0},
            .shift = modes.shift,
            .scroll = modes.scroll,
            .reverse = modes.reverse,
            .repair_period = std::chrono::milliseconds(impl_->staging().panel().repair_ms)};
}

void Display::set_planes(Planes planes) {
    set_mode(impl_->staging(), ST7920_MODE_PLANES, &st7920_modes::planes, bits_of(*this, planes));
}

void Display::borrow_planes(Planes planes) {
    set_mode(impl_->staging(), ST7920_MODE_PLANES | ST7920_MODE_GIVE_WAY, &st7920_modes::planes,
             bits_of(*this, planes));
}

void Display::show_drawing(bool needs_canvas) {
    const unsigned planes = impl_->screen().modes.planes;
    if (const unsigned wanted = st7920_planes_to_borrow(planes, needs_canvas); wanted != planes) {
        borrow_planes(planes_of(wanted));
    }
}

Planes Display::unseen_planes() const {
    return planes_of(impl_->link.status().unseen);
}

void Display::warn_if_blanked(const WarningHandler& handler) const {
    if (modes().power != Power::on) {
        handler({Warning::Kind::blanked, "the display is blanked, so this is not seen"});
    }
}

void Display::set_power(Power power) {
    if (power == Power::sleep && info().revision != Revision::c2) {
        throw_error("this chip cannot sleep, as only the c2 revision does", "use standby",
                    EOPNOTSUPP);
    }
    set_mode(impl_->staging(), ST7920_MODE_POWER, &st7920_modes::power,
             static_cast<unsigned>(power));
}

void Display::set_backlight(bool on) {
    if (!info().has_backlight) {
        throw_error(
            "no backlight is wired",
            "that takes the kernel module, with backlight-gpio or backlight-pwm in its overlay",
            EOPNOTSUPP);
    }
    set_mode(impl_->staging(), ST7920_MODE_BACKLIGHT, &st7920_modes::backlight, bit_if(on, 1));
}

void Display::set_cursor(CursorStyle style) {
    set_mode(impl_->staging(), ST7920_MODE_CURSOR, &st7920_modes::cursor,
             bit_if(style.underline, ST7920_CURSOR_UNDERLINE) |
                 bit_if(style.blink, ST7920_CURSOR_BLINK));
}

void Display::move_cursor(int row, int column) {
    check_index("row", row, info().map_rows());
    check_index("column", column, info().map_columns());
    st7920_modes modes{};
    modes.mask = ST7920_MODE_POSITION;
    modes.row = row;
    modes.column = column;
    if (const int error = impl_->staging().set(modes); error != 0) {
        throw_system_error(-error, "cannot move the cursor");
    }
}

void Display::set_entry(Entry entry) {
    set_mode(impl_->staging(), ST7920_MODE_ENTRY, &st7920_modes::entry,
             bit_if(entry.leftwards, ST7920_ENTRY_DECREMENT) |
                 bit_if(entry.shift_display, ST7920_ENTRY_SHIFT));
}

void Display::set_shift(int steps) {
    check_index("shift of", steps, ST7920_SHIFT_STEPS);
    set_mode(impl_->staging(), ST7920_MODE_SHIFT, &st7920_modes::shift, steps);
}

void Display::set_scroll(int dots) {
    check_index("scroll of", dots, ST7920_SCROLL_STEPS);
    set_mode(impl_->staging(), ST7920_MODE_SCROLL, &st7920_modes::scroll, dots);
}

void Display::set_reverse(unsigned lines) {
    if (lines >= 1U << ST7920_REVERSE_LINES) {
        throw_usage_error("there is no such line to reverse", "use lines 0 to 3");
    }
    set_mode(impl_->staging(), ST7920_MODE_REVERSE, &st7920_modes::reverse, lines);
}

void Display::set_repair_period(std::chrono::milliseconds period) {
    const std::int64_t ms = period.count();
    if (ms != 0 && (ms < ST7920_REPAIR_MIN_MS || ms > ST7920_REPAIR_MAX_MS)) {
        throw_usage_error(fmt::format("the repair cannot take {} ms", ms),
                          fmt::format("use {} to {}, or turn it off", ST7920_REPAIR_MIN_MS,
                                      ST7920_REPAIR_MAX_MS));
    }
    set_mode(impl_->staging(), ST7920_MODE_REPAIR, &st7920_modes::repair_ms, ms);
}

bool Display::has_module_settings() const {
    return impl_->link.has_module_settings();
}

Conversion Display::conversion() const {
    require_module_settings(*this);
    return static_cast<Conversion>(impl_->screen().modes.convert);
}

void Display::set_conversion(Conversion conversion) {
    require_module_settings(*this);
    set_mode(impl_->staging(), ST7920_MODE_CONVERT, &st7920_modes::convert,
             static_cast<unsigned>(conversion));
}

bool Display::inverted() const {
    require_module_settings(*this);
    return impl_->screen().modes.invert != 0;
}

void Display::set_inverted(bool inverted) {
    require_module_settings(*this);
    set_mode(impl_->staging(), ST7920_MODE_INVERT, &st7920_modes::invert, bit_if(inverted, 1));
}

NodeEncoding Display::node_encoding() const {
    require_module_settings(*this);
    return static_cast<NodeEncoding>(impl_->staging().panel().encoding);
}

void Display::set_node_encoding(NodeEncoding encoding) {
    require_module_settings(*this);
    set_mode(impl_->staging(), ST7920_MODE_ENCODING, &st7920_modes::encoding,
             static_cast<unsigned>(encoding));
}

Timing Display::timing() const {
    const st7920_timing& timing = impl_->staging().panel().timing;
    return {.profile = static_cast<Profile>(timing.profile),
            .byte_gap = std::chrono::nanoseconds(timing.byte_ns),
            .switch_gap = std::chrono::nanoseconds(timing.switch_ns),
            .mode_gap = std::chrono::nanoseconds(timing.mode_ns)};
}

void Display::set_timing(const Timing& timing) {
    st7920_timing request{};
    request.profile = static_cast<u32>(timing.profile);
    request.byte_ns = saturated(timing.byte_gap);
    request.switch_ns = saturated(timing.switch_gap);
    request.mode_ns = saturated(timing.mode_gap);
    if (impl_->staging().set(request) != 0) {
        throw_usage_error("these gaps cannot be used",
                          fmt::format("give {} to {} ns each, and none shorter than the byte gap",
                                      ST7920_GAP_MIN_NS, ST7920_GAP_MAX_NS));
    }
}

}  // namespace st7920
