// SPDX-License-Identifier: MIT
#include "loop.hpp"

#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <ctime>
#include <utility>

#include "screen/menu.hpp"
#include "screen/pages.hpp"
#include "values/news.hpp"

namespace st7920::panel {
namespace {

// News waits this long. So what comes together makes one picture, and a flood costs little.
constexpr Duration gathering_time = 50ms;
constexpr Duration first_readings_time = 500ms;
constexpr Duration longest_light_at_night = 30s;
// For what tells nobody: the night, a knob that comes late, and a picture that was drawn over.
constexpr Duration look_period = 4s;

class Signals {
public:
    Signals() {
        sigset_t set;
        sigemptyset(&set);
        for (const int signal : {SIGHUP, SIGINT, SIGTERM}) {
            sigaddset(&set, signal);
        }
        sigprocmask(SIG_BLOCK, &set, nullptr);
        // A journal that has gone is no reason to end.
        std::signal(SIGPIPE, SIG_IGN);
        descriptor = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    }

    /// 0 if none comes in that time.
    [[nodiscard]] int next(std::chrono::milliseconds patience = {}) const {
        pollfd source = {descriptor, POLLIN, 0};
        signalfd_siginfo signal{};
        poll(&source, 1, static_cast<int>(patience.count()));
        return read(descriptor, &signal, sizeof signal) > 0 ? static_cast<int>(signal.ssi_signo)
                                                            : 0;
    }

    int descriptor;
};

bool is_night(const Config& config) {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    tzset();
    localtime_r(&now, &local);
    const std::chrono::minutes time(60 * local.tm_hour + local.tm_min);
    const auto [start, end] = *config.night;
    return start <= end ? time >= start && time < end : time >= start || time < end;
}

/// All that one reading of the file makes.
struct Setup {
    Setup(Config read, Display& display, Fonts& fonts, std::list<Action>& actions)
        : config(std::move(read)),
          values(config),
          pages(display, config, values, fonts),
          menu(display, config.menu, values, actions) {
        values.await_first(first_readings_time);
    }

    Config config;
    Values values;
    Pages pages;
    Menu menu;
};

class Loop {
public:
    Loop(Display& display, Config config) : display_(display), fonts_(display.info().view) {
        display.keep_going();
        display.on_new_bus_fault([](const Warning& warning) { report(warning.cause); });
        display.warn_if_blanked([](const Warning& warning) { report(warning.cause); });
        take(std::move(config));
    }

    Loop(const Loop&) = delete;
    Loop& operator=(const Loop&) = delete;

    ~Loop() {
        try {
            erase_all(display_);
            set_dark(false);
            // There will be no later update to bring it.
            display_.keep_going(false);
            display_.commit();
        } catch (const Error& error) {
            report(error.what());
        }
    }

    void take(Config config) {
        setup_.reset();
        setup_.emplace(std::move(config), display_, fonts_, actions_);
        // One that was killed may have left it dark.
        if (setup_->config.night || setup_->config.dark_after != 0s) {
            is_dark_ = display_.info().has_backlight && !display_.modes().backlight;
        }
        woken_at_ = started_at_ = Clock::now();
        frame_due_ = Time::min();
    }

    /// Does all that is due, and sleeps until more is, or until the descriptor is readable.
    void go_round(int signals) {
        const Time now = Clock::now();
        auto& [config, values, pages, menu] = *setup_;
        news::forget();
        const bool was_open = menu.is_open();
        const bool is_time_to_look = now >= look_due_;
        look_due_ =
            is_time_to_look ? now - now.time_since_epoch() % look_period + look_period : look_due_;

        const bool has_moved = follow_the_knob(now, is_time_to_look);
        const bool has_failed = menu.tend(now);
        const Time values_due = values.tend(now);
        const Pages::News alerts = pages.watch_alerts(now);
        woken_at_ = has_failed || alerts.has_alert ? now : woken_at_;
        if (was_open && !menu.is_open()) {
            pages.resume(now);
        }
        const Time dark_due = set_light(now);
        if (has_moved || was_open || menu.is_open() || is_time_to_look || now >= frame_due_ ||
            values.version() != version_) {
            draw(now);
        }
        if (alerts.is_worth_a_beep) {
            beep();
        }
        const Time due = std::min({values_due, frame_due_, dark_due, look_due_});
        if (display_.wait(due, {signals, knob_, news::descriptor()}) == Display::Wake::readable) {
            display_.wait(std::min(due, Clock::now() + gathering_time), {signals, knob_});
        }
    }

private:
    bool follow_the_knob(Time now, bool may_look_for_one) {
        auto& [config, values, pages, menu] = *setup_;
        bool has_moved = false;
        while (const std::optional<KnobEvent> event = next_move(may_look_for_one)) {
            has_moved = true;
            woken_at_ = now;
            if (is_dark_) {
                continue;
            }
            if (menu.is_open()) {
                menu.work(*event, now);
            } else if (event->kind == KnobEvent::Kind::turn) {
                pages.turn(event->clicks, now);
            } else if (!pages.dismiss(now) && event->kind == KnobEvent::Kind::press) {
                menu.open(now);
            }
        }
        return has_moved;
    }

    std::optional<KnobEvent> next_move(bool may_look_for_one) {
        try {
            if (knob_ < 0 && may_look_for_one && display_.has_knob()) {
                knob_ = display_.fileno();
            }
            return knob_ < 0 ? std::nullopt : display_.input(Time::min());
        } catch (const Error& error) {
            knob_ = -1;
            report_once(error);
            return std::nullopt;
        }
    }

    void beep() {
        try {
            if (display_.has_beeper()) {
                display_.beep();
            }
        } catch (const Error& error) {
            report_once(error);
        }
    }

    void report_once(const Error& error) {
        if (reported_.insert(error.cause()).second) {
            report(error.what());
        }
    }

    /// Returns when it will go dark.
    Time set_light(Time now) {
        const Config& config = setup_->config;
        Duration lit_for = config.dark_after != 0s ? config.dark_after : Duration::max();
        Time since = woken_at_;
        if (config.night && is_night(config)) {
            lit_for = std::min(lit_for, longest_light_at_night);
            since = since == started_at_ ? now - lit_for : since;
        }
        if (set_dark(now - since >= lit_for)) {
            display_.commit();
        }
        return is_dark_ || lit_for == Duration::max() || now - since >= lit_for ? never
                                                                                : since + lit_for;
    }

    /// Only a change is staged, so a light that the owner has switched is left as it is.
    bool set_dark(bool is_dark) {
        const bool changes = is_dark != is_dark_ && display_.info().has_backlight;
        if (changes) {
            display_.set_backlight(!is_dark);
            is_dark_ = is_dark;
        }
        return changes;
    }

    void draw(Time now) {
        auto& [config, values, pages, menu] = *setup_;
        version_ = values.version();
        frame_due_ = never;
        Frame frame;
        try {
            if (menu.is_open()) {
                frame.dots = menu.picture(now, frame_due_);
            } else {
                frame = pages.frame(now, frame_due_);
            }
        } catch (const UsageError& error) {
            // As for an alert with nothing to see in it. The rest still has its turn.
            report_once(error);
            pages.dismiss(now);
            frame_due_ = now + gathering_time;
            return;
        }
        if (frame != shown_ || now >= painted_at_ + look_period) {
            paint(display_, frame);
            display_.commit();
            shown_ = std::move(frame);
            painted_at_ = now;
        }
    }

    Display& display_;
    Fonts fonts_;
    std::list<Action> actions_;
    std::optional<Setup> setup_;
    Frame shown_;
    Time painted_at_;
    std::uint64_t version_ = 0;
    Time frame_due_;
    Time look_due_ = Time::min();
    Time woken_at_;
    Time started_at_;
    bool is_dark_ = false;
    int knob_ = -1;
    std::set<std::string> reported_;
};

}  // namespace

void run(Config config, const std::function<std::optional<Display>(const Config&)>& open,
         const std::function<Config()>& read_again) {
    const Signals signals;
    news::descriptor();
    std::optional<Display> display;
    std::unique_ptr<Loop> loop;
    for (int signal = 0; signal != SIGINT && signal != SIGTERM;
         signal = signals.next(loop ? 0s : 1s)) {
        if (signal == SIGHUP) {
            if (Config fresh = read_again(); fresh.mistakes.empty()) {
                loop ? loop->take(std::move(fresh)) : void(config = std::move(fresh));
            } else {
                report("going on as before");
            }
        }
        if (!loop && (display = open(config))) {
            loop = std::make_unique<Loop>(*display, config);
        }
        if (loop) {
            loop->go_round(signals.descriptor);
        }
    }
}

}  // namespace st7920::panel
