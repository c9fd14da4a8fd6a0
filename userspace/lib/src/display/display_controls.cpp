// SPDX-License-Identifier: MIT
// A Display's knob, beeper and dimming.
#include "backend/older_module.hpp"
#include "base/check_index.hpp"
#include "display/display_impl.hpp"
#include "display/signal_hold.hpp"

namespace st7920 {

constexpr int full_brightness = 100;

KnobReader& Display::Impl::knob() {
    if (!knob_reader) {
        knob_reader = link.controls()->read_knob();
    }
    knob_reader->follow(link.known_front());
    return *knob_reader;
}

void Display::Impl::keep_knob_in_front() {
    try {
        if (link.is_front()) {
            knob();
        }
    } catch (const Error&) {
        // A front screen needs no knob. If the program asks for one, it is told why there is none.
    }
}

bool Display::has_knob() const {
    return impl_->link.controls()->has_knob();
}

bool Display::has_beeper() const {
    return impl_->link.controls()->has_beeper();
}

std::optional<KnobEvent> Display::input(Clock::time_point deadline) {
    const SignalHold hold;
    for (;;) {
        impl_->link.look_at_front();
        KnobReader& knob = impl_->knob();
        const std::optional<KnobEvent> event = knob.next();
        if (event || Clock::now() >= deadline ||
            wait(deadline, {knob.descriptor()}) == Wake::signal) {
            return event;
        }
    }
}

int Display::fileno() {
    impl_->link.look_at_front();
    return impl_->knob().descriptor();
}

void Display::work_knob(const KnobEvent& event) {
    impl_->link.controls()->work_knob(event, impl_->link.front());
}

void Display::beep() {
    impl_->link.controls()->beep();
}

bool Display::can_dim() const {
    return info().driver == Driver::sim ||
           (impl_->link.info().features & ST7920_FEATURE_DIMMING) != 0;
}

int Display::brightness() const {
    return !modes().backlight ? 0 : can_dim() ? impl_->staging().brightness() : full_brightness;
}

void Display::set_brightness(int percent) {
    check_index("brightness of", percent, full_brightness + 1);
    if (info().has_backlight && !can_dim() && percent % full_brightness != 0) {
        if (!has_front(impl_->link.info())) {
            throw_module_too_old("dim the backlight");
        }
        throw_error("this backlight is only on or off",
                    "to dim it, wire it for the overlay's backlight-pwm", EOPNOTSUPP);
    }
    set_backlight(percent != 0);
    if (can_dim() && percent != 0) {
        impl_->staging().set_brightness(percent);
    }
}

}  // namespace st7920
