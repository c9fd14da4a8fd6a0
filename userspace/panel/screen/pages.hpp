// SPDX-License-Identifier: MIT
#pragma once

#include <st7920/dialog.hpp>

#include "screen/layout.hpp"

namespace st7920::panel {

/// Light on dark, so that nobody takes it for a page.
Bitmap alert_picture(Dialog& dialog);

/// Which page or alert has its turn.
class Pages {
public:
    Pages(Display& display, const Config& config, const Values& values, Fonts& fonts);

    struct News {
        bool has_alert = false;
        bool is_worth_a_beep = false;
    };

    /// Follows the alerts' conditions, also while the menu shows.
    News watch_alerts(Time now);
    /// Lowers `next` to when it will change by itself.
    Frame frame(Time now, Time& next);

    void turn(int clicks, Time now);
    /// Returns whether an alert was showing.
    bool dismiss(Time now);
    /// Gives what shows its whole time again.
    void resume(Time now);

private:
    struct Watch {
        const Alert* alert;
        bool is_on = false;
        bool is_dismissed = false;
        /// Since when its readings have said that it is over.
        Time over_since = {};
        bool has_come = false;
    };

    [[nodiscard]] std::vector<int> allowed() const;
    [[nodiscard]] Sheet sheet(Duration age) const;
    Sheet alert_sheet();
    void step(int direction);
    void move_on();

    Display& display_;
    const Config& config_;
    const Values& values_;
    Fonts& fonts_;
    std::vector<Watch> watches_;
    int page_ = 0;
    int sheet_ = 0;
    /// The one that shows or showed last, and its picture for that text.
    std::size_t alert_ = 0;
    bool shows_alert_ = false;
    std::optional<std::pair<std::string, Dialog>> dialog_;
    Time since_ = Clock::now();
    bool was_chosen_ = false;
};

}  // namespace st7920::panel
