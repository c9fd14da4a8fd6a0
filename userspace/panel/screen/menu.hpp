// SPDX-License-Identifier: MIT
#pragma once

#include <list>

#include <st7920/dialog.hpp>

#include "values/job.hpp"
#include "values/values.hpp"

namespace st7920::panel {

/// A command from the menu. It outlasts the menu, and a reload.
struct Action {
    Action(const std::string& command, const std::string& choice)
        : job(command, Job::Purpose::action, choice) {}

    Job job;
    bool has_ended = false;
};

// The dialogs of an item, which the preview shows too. The first row of a list is Back.

std::vector<std::string> labels_of(std::span<const Item* const> items, const Values& values);
Dialog list_dialog(Display& display, const std::string& title, std::span<const std::string> labels,
                   std::size_t selected);
Dialog number_dialog(Display& display, const Item& item, const Values& values);
Dialog confirm_dialog(Display& display, const Item& item, const Values& values,
                      const std::string& choice);

/// Where the user is in the menus. Nothing here waits.
class Menu {
public:
    Menu(Display& display, const Item& root, Values& values, std::list<Action>& actions)
        : display_(display), root_(root), values_(values), actions_(actions) {}

    [[nodiscard]] bool is_open() const { return !levels_.empty() || step_ != Step::none; }
    void open(Time now);
    void work(const KnobEvent& event, Time now);
    /// Looks after the commands, also while it is closed. Returns whether one has failed.
    bool tend(Time now);
    /// Lowers `next` to when it will change by itself.
    Bitmap picture(Time now, Time& next);

private:
    /// What lies on top of the lists, from the press on an item until all is said.
    enum class Step {
        none,
        listing,
        choosing,
        dialling,
        confirming,
        running,
        stopping,
        done,
        failed
    };

    struct Level {
        const Item* menu;
        std::vector<const Item*> items = {};
        /// With the title last.
        std::vector<std::string> labels = {};
        std::optional<Dialog> dialog = {};
    };

    void refresh(Level& level);
    void press(Time now);
    void begin(const Item& item, Time now);
    void take_choices(Time now);
    void go_on_with(std::string choice, Time now);
    void run(Time now);
    void fail(const std::string& why, Time now);
    void enter(Step step, std::optional<Dialog> dialog, Time now);
    [[nodiscard]] Dialog word_on_item(const std::string& word) const;
    [[nodiscard]] bool is_running(const Action& action) const;

    Display& display_;
    const Item& root_;
    Values& values_;
    std::list<Action>& actions_;
    std::vector<Level> levels_;
    Step step_ = Step::none;
    /// When the step began, or the knob last moved.
    Time since_;
    std::optional<Dialog> dialog_;
    const Item* item_ = nullptr;
    std::optional<Job> listing_;
    std::vector<std::string> choices_;
    std::string choice_;
    Bitmap latest_;
};

}  // namespace st7920::panel
