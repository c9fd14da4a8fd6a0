// SPDX-License-Identifier: MIT
#include "screen/pages.hpp"

#include <algorithm>
#include <climits>
#include <utility>

namespace st7920::panel {
namespace {

// An alert that comes back sooner is the same one, on a reading that wavers.
constexpr Duration over_to_show_again = 1min;
constexpr Duration over_to_beep_again = 5min;
// How long a page may stay for its text to go round.
constexpr Duration longest_reading = 30s;
// For when the pages do not turn by themselves.
constexpr Duration alert_time = 8s;
// For one that has several pages of its own.
constexpr Duration long_alert_time = 20s;
constexpr int times_longer_if_chosen = 3;

}  // namespace

Bitmap alert_picture(Dialog& dialog) {
    Bitmap picture = dialog.picture();
    picture.invert(picture.bounds());
    return picture;
}

Pages::Pages(Display& display, const Config& config, const Values& values, Fonts& fonts)
    : display_(display), config_(config), values_(values), fonts_(fonts) {
    for (const Alert& alert : config.alerts) {
        watches_.push_back({&alert});
    }
}

Pages::News Pages::watch_alerts(Time now) {
    News news;
    for (Watch& watch : watches_) {
        const std::optional<bool> truth = values_.truth(watch.alert->when);
        watch.is_on = truth.value_or(false);
        if (!watch.is_on) {
            // A missing reading does not say that it is over.
            watch.over_since = truth ? std::min(watch.over_since, now) : watch.over_since;
            continue;
        }
        const Time over_since = std::exchange(watch.over_since, never);
        const Duration over = !watch.has_come ? Duration::max() : now - std::min(over_since, now);
        watch.has_come = true;
        if (over >= over_to_show_again) {
            news = {true, news.is_worth_a_beep || over >= over_to_beep_again};
            watch.is_dismissed = false;
            alert_ = &watch - watches_.data();
            shows_alert_ = true;
            resume(now);
        }
    }
    if (shows_alert_ && !watches_[alert_].is_on) {
        shows_alert_ = false;
        resume(now);
    }
    return news;
}

std::vector<int> Pages::allowed() const {
    std::vector<int> pages;
    for (int index = 0; index < std::ssize(config_.pages); ++index) {
        if (values_.allows(config_.pages[index].when)) {
            pages.push_back(index);
        }
    }
    return pages;
}

Sheet Pages::sheet(Duration age) const {
    const std::vector<int> pages = allowed();
    const auto found = std::ranges::find(pages, page_);
    const Size view = display_.info().view;
    if (found == pages.end()) {
        return lay_out(config_.idle_page, {}, age, values_, fonts_, view);
    }
    const Place place = {static_cast<int>(found - pages.begin()), static_cast<int>(pages.size()),
                         sheet_};
    return lay_out(config_.pages[page_], place, age, values_, fonts_, view);
}

Sheet Pages::alert_sheet() {
    const std::string text = values_.text(watches_[alert_].alert->text);
    if (!dialog_ || dialog_->first != text) {
        Dialog dialog = Dialog::alert(display_, text, DialogSettings().set_time(long_alert_time));
        if (dialog_) {
            dialog.take_over_from(dialog_->second);
        }
        dialog_.emplace(text, std::move(dialog));
    }
    Sheet sheet = {{alert_picture(dialog_->second)}};
    if (const Time change = dialog_->second.next_change(); change != never) {
        sheet.next_move = change - since_;
        sheet.read_after = long_alert_time;
    }
    return sheet;
}

void Pages::step(int direction) {
    const int count = sheet({}).count;
    sheet_ = std::min(sheet_, count - 1) + direction;
    if (const std::vector<int> pages = allowed();
        !pages.empty() &&
        (sheet_ < 0 || sheet_ >= count || std::ranges::count(pages, page_) == 0)) {
        const auto after = std::ranges::upper_bound(pages, page_);
        const auto before = std::ranges::lower_bound(pages, page_);
        page_ = direction > 0 ? (after == pages.end() ? pages.front() : *after)
                              : (before == pages.begin() ? pages.back() : before[-1]);
        sheet_ = direction > 0 ? 0 : INT_MAX;
    }
    sheet_ = allowed().empty() ? 0 : std::max(sheet_, 0);
}

/// A page, an alert, the next page, the next alert.
void Pages::move_on() {
    for (std::size_t tried = 0; !shows_alert_ && tried < watches_.size(); ++tried) {
        alert_ = (alert_ + 1) % watches_.size();
        if (watches_[alert_].is_on && !watches_[alert_].is_dismissed) {
            shows_alert_ = true;
            return;
        }
    }
    shows_alert_ = false;
    if (config_.page_time != 0s) {
        step(1);
    }
}

Frame Pages::frame(Time now, Time& next) {
    if (const std::vector<int> pages = allowed();
        !pages.empty() && std::ranges::count(pages, page_) == 0) {
        step(1);
        since_ = shows_alert_ ? since_ : now;
    }
    const Duration time = config_.page_time != 0s ? config_.page_time : alert_time;
    Sheet shown = shows_alert_ ? alert_sheet() : sheet(now - since_);
    const Time end = since_ + std::max(time * (was_chosen_ ? times_longer_if_chosen : 1),
                                       std::min(shown.read_after, longest_reading));
    if (now >= end) {
        const auto before = std::tuple(page_, sheet_, shows_alert_);
        move_on();
        // Text on a page that stays goes on from where it is.
        if (before != std::tuple(page_, sheet_, shows_alert_)) {
            resume(now);
            return frame(now, next);
        }
    }
    next = std::min(next, now >= end ? now + time : end);
    next = shown.next_move == Duration::max() ? next : std::min(next, since_ + shown.next_move);
    return std::move(shown.frame);
}

void Pages::turn(int clicks, Time now) {
    if (!std::exchange(shows_alert_, false)) {
        step(clicks);
    }
    resume(now);
    was_chosen_ = true;
}

bool Pages::dismiss(Time now) {
    if (!shows_alert_) {
        return false;
    }
    watches_[alert_].is_dismissed = true;
    shows_alert_ = false;
    resume(now);
    return true;
}

void Pages::resume(Time now) {
    since_ = now;
    was_chosen_ = false;
    dialog_.reset();
}

}  // namespace st7920::panel
