// SPDX-License-Identifier: MIT
#include "draw/dialogs/conversation.hpp"

#include <fmt/core.h>

#include <st7920/text.hpp>

#include "base/process.hpp"
#include "display/display_impl.hpp"
#include "draw/motion.hpp"

namespace st7920 {
namespace {

using Duration = Display::Clock::duration;

bool is_readable(int descriptor) {
    pollfd source = {descriptor, POLLIN, 0};
    return poll(&source, 1, 0) > 0;
}

class Conversation {
public:
    Conversation(Display& opener, DialogView& view)
        : opener_(opener),
          view_(view),
          own_(opener.is_front() ? std::nullopt : std::optional(opener.open_front())),
          display_(own_ ? *own_ : opener),
          keys_(view.is_question() ? ArrowKeys::Source::any_terminal
                                   : ArrowKeys::Source::standard_input) {
        if (own_) {
            own_->keep_going(opener.keeps_going());
            pass_interruptions(opener, *own_);
        }
    }

    /// Returns false if the program was interrupted first.
    bool come_up() {
        forget_the_knob();
        display_.discard();
        erase_all(display_);
        display_.set_cursor({});
        display_.set_power(Power::on);
        if (display_.info().has_backlight) {
            display_.set_backlight(true);
        }
        if (!display_.front_holder() || display_.is_in_front()) {
            keys_.forget();
        }
        show({});
        const bool has_to_wait = !display_.is_in_front();
        if (has_to_wait &&
            !display_.wait_for_turn(DialogView::Time::max(), {endings_.descriptor()})) {
            return false;
        }
        // Until now, the keys may have been another dialog's.
        if (has_to_wait) {
            keys_.forget();
        }
        keys_.listen();
        if (const int holder = display_.front_holder().value_or(0); holder != getpid()) {
            holders_end_ = open_process(holder);
        }
        // A model shows the picture in no time, so what comes now was meant for it.
        if (display_.info().driver != Driver::sim) {
            forget_the_knob();
        }
        shown_at_ = Display::Clock::now();
        return true;
    }

    void beep(const WarningHandler& warn) {
        try {
            display_.beep();
        } catch (const Error& error) {
            tell(warn, {Warning::Kind::no_beep, error.cause(), error.cure()});
        }
    }

    bool follow(Duration time) {
        const Motion motion(display_);
        for (DialogView::Time turned_at = shown_at_;;) {
            // All that has come makes one picture, so a slow bus builds no backlog.
            while (const std::optional<KnobEvent> event = next_event()) {
                if (event->kind != KnobEvent::Kind::turn) {
                    return event->kind == KnobEvent::Kind::press;
                }
                view_.turn(*event);
                turned_at = Display::Clock::now();
            }
            const auto end = time == Duration::zero()
                                 ? DialogView::Time::max()
                                 : (view_.is_question() ? turned_at : shown_at_) + time;
            if (Display::Clock::now() >= end) {
                return false;
            }
            const Duration until = show(Display::Clock::now() - turned_at);
            const auto change = until == Duration::max() ? end : turned_at + until;
            const Display::Wake wake = display_.wait(
                std::min(end, change),
                {knob_, keys_.descriptor(), endings_.descriptor(), holders_end_.get()});
            if (wake == Display::Wake::signal || is_readable(endings_.descriptor()) ||
                is_readable(holders_end_.get())) {
                return false;
            }
        }
    }

    /// On a model, all who draw on one screen hear the knob. The opener must not take it twice.
    void leave_nothing_to_the_opener() {
        while (holders_end_ && opener_.info().driver == Driver::sim &&
               opener_.input(DialogView::Time::min())) {
        }
    }

private:
    Duration show(Duration age) {
        Duration until = Duration::max();
        if (Bitmap picture = view_.picture(age, until); picture != picture_) {
            display_.draw(picture);
            display_.commit();
            picture_ = std::move(picture);
        }
        return until;
    }

    void forget_the_knob() {
        try {
            knob_ = display_.fileno();
            while (display_.input(DialogView::Time::min())) {
            }
        } catch (const Error& error) {
            knob_ = -1;
            if (view_.is_question() && keys_.descriptor() < 0) {
                throw_error(error.cause() + ", and there is no terminal to answer on", error.cure(),
                            error.error_number());
            }
        }
    }

    std::optional<KnobEvent> next_event() {
        const std::optional<KnobEvent> event =
            knob_ >= 0 ? display_.input(DialogView::Time::min()) : std::nullopt;
        return event ? event : keys_.next(view_.up_is_clockwise());
    }

    Display& opener_;
    DialogView& view_;
    // In this order, so that a signal ends the program only once all has been put back, and the
    // terminal is as it was before the next dialog has its turn.
    PostponedEndings endings_;
    SignalHold hold_;
    std::optional<Display> own_;
    Display& display_;
    ArrowKeys keys_;
    /// Of the program that has started this one on its front screen. The dialog ends with it.
    Descriptor holders_end_;
    int knob_ = -1;
    Bitmap picture_;
    DialogView::Time shown_at_;
};

}  // namespace

Duration time_of(const DialogSettings& settings, std::chrono::seconds otherwise) {
    constexpr std::chrono::duration<double> longest = std::chrono::years(10);
    const std::chrono::duration<double> time = settings.values().time.value_or(otherwise);
    if (!(time.count() >= 0)) {
        throw_usage_error(fmt::format("a dialog cannot last for {} seconds", time.count()),
                          "give 0 for no end");
    }
    return std::chrono::ceil<Duration>(std::min(time, longest));
}

bool converse(Display& display, DialogView& view, const DialogSettings& settings) {
    const Duration time = time_of(settings, view.is_question() ? question_time : alert_time);
    Conversation conversation(display, view);
    if (!conversation.come_up()) {
        return false;
    }
    if (settings.values().beeps) {
        conversation.beep(settings.values().warn);
    }
    const bool was_pressed = conversation.follow(time);
    conversation.leave_nothing_to_the_opener();
    return was_pressed;
}

}  // namespace st7920
