// SPDX-License-Identifier: MIT
#include "screen/menu.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include <st7920/reading.hpp>

namespace st7920::panel {
namespace {

constexpr Duration idle_time = 1min;
constexpr Duration listing_time = 15s;
constexpr Duration done_time = 1s;
// A command that is quicker than this shows no word of waiting, which would only flash.
constexpr Duration patience = 300ms;
constexpr const char* back_label = "← Back";

/// "Target" for "Target {target}°C". The old reading would mislead beside the new one.
std::string name_of(const Item& item, const Values& values) {
    const std::string_view start = trimmed(item.label.texts[0]);
    return start.empty() ? values.text(item.label) : std::string(start);
}

/// Its `value`, or else the one in its label.
const Phrase& present_value(const Item& item) {
    return item.value.empty() ? item.label : item.value;
}

}  // namespace

std::vector<std::string> labels_of(std::span<const Item* const> items, const Values& values) {
    std::vector<std::string> labels = {back_label};
    for (const Item* item : items) {
        const bool leads_on = !item->items.empty() || !item->choose.empty();
        labels.push_back(values.text(item->label) + (leads_on ? " ▸" : ""));
    }
    return labels;
}

Dialog list_dialog(Display& display, const std::string& title, std::span<const std::string> labels,
                   std::size_t selected) {
    return Dialog::menu(display, labels, DialogSettings().set_title(title).set_selected(selected));
}

Dialog number_dialog(Display& display, const Item& item, const Values& values) {
    const auto [min, max, step] = *item.number;
    const Phrase& present = present_value(item);
    const double value = present.references.empty() ? parse_reading(item.value.texts[0])
                                                    : values[present.references[0]].number;
    DialogSettings settings;
    // With no reading it starts at its least, which must not pass for the present setting.
    const bool is_unknown = !present.references.empty() && std::isnan(value);
    settings.set_title(name_of(item, values) + (is_unknown ? " (now --)" : "")).set_step(step);
    settings.set_value(value == max ? max : min + std::round((value - min) / step) * step);
    if (item.label.references.size() == 1) {
        settings.set_unit(item.label.texts[1]);
    }
    return Dialog::number(display, min, max, settings);
}

Dialog confirm_dialog(Display& display, const Item& item, const Values& values,
                      const std::string& choice) {
    std::string text =
        choice.empty() ? values.text(item.label) : name_of(item, values) + " " + as_text(choice);
    return Dialog::confirm(display, text.ends_with('?') ? text : text + "?");
}

void Menu::open(Time now) {
    refresh(levels_.emplace_back(Level{&root_}));
    if (levels_.back().items.empty()) {
        levels_.clear();
    }
    since_ = now;
}

/// The mark stays on its item while others come and go, or else on its row: Start becomes Stop.
void Menu::refresh(Level& level) {
    std::vector<const Item*> items;
    for (const Item& item : level.menu->items) {
        if (values_.allows(item.when)) {
            items.push_back(&item);
        }
    }
    std::vector<std::string> labels = labels_of(items, values_);
    labels.push_back(values_.text(level.menu->label));
    if (items == level.items && labels == level.labels) {
        return;
    }
    std::size_t row = level.dialog ? static_cast<std::size_t>(level.dialog->answer()) : 0;
    if (row > 0) {
        const Item* marked = level.items[row - 1];
        const auto found = std::ranges::find(items, marked);
        const bool is_replaced =
            row <= items.size() && std::ranges::count(level.items, items[row - 1]) == 0;
        row = found != items.end() ? found - items.begin() + 1 : is_replaced ? row : 0;
    }
    Dialog dialog =
        list_dialog(display_, labels.back(), std::span(labels).first(items.size() + 1), row);
    if (level.dialog) {
        dialog.take_over_from(*level.dialog);
    }
    level = {level.menu, std::move(items), std::move(labels), std::move(dialog)};
}

void Menu::enter(Step step, std::optional<Dialog> dialog, Time now) {
    step_ = step;
    dialog_ = std::move(dialog);
    since_ = now;
    if (step != Step::listing) {
        listing_.reset();
    }
}

Dialog Menu::word_on_item(const std::string& word) const {
    return Dialog::alert(display_, name_of(*item_, values_) + '\n' + word);
}

void Menu::fail(const std::string& why, Time now) {
    report("a command from the menu failed: " + why);
    enter(Step::failed, Dialog::alert(display_, "Failed: " + why, DialogSettings().set_time(0s)),
          now);
}

void Menu::work(const KnobEvent& event, Time now) {
    const bool is_waiting = step_ == Step::listing || step_ == Step::running;
    if (event.kind == KnobEvent::Kind::turn) {
        if (step_ == Step::running || step_ == Step::done) {
            enter(Step::none, {}, now);
        }
        (dialog_ ? dialog_ : levels_.back().dialog)->turn(event);
    } else if (event.kind == KnobEvent::Kind::hold) {
        step_ == Step::none ? levels_.pop_back() : enter(Step::none, {}, now);
    } else if (!is_waiting || now >= since_ + patience) {
        try {
            press(now);
        } catch (const Error& error) {
            fail(error.what(), now);
        }
    }
    since_ = step_ == Step::listing ? since_ : now;
}

void Menu::press(Time now) {
    const double answer = (dialog_ ? dialog_ : levels_.back().dialog)->answer();
    const auto row = static_cast<std::size_t>(std::max(answer, 0.0));
    if (step_ == Step::none) {
        row == 0 ? levels_.pop_back() : begin(*levels_.back().items[row - 1], now);
    } else if (step_ == Step::choosing && row > 0) {
        go_on_with(choices_[row - 1], now);
    } else if (step_ == Step::dialling) {
        go_on_with(fmt::format("{:.15g}", answer), now);
    } else if (step_ == Step::confirming && row > 0) {
        run(now);
    } else {
        if (step_ == Step::stopping && row > 0) {
            actions_.remove_if([this](const Action& action) { return is_running(action); });
        }
        enter(Step::none, {}, now);
    }
}

bool Menu::is_running(const Action& action) const {
    return !action.has_ended && item_ != nullptr && action.job.command() == item_->run;
}

void Menu::begin(const Item& item, Time now) {
    item_ = &item;
    if (!item.items.empty()) {
        refresh(levels_.emplace_back(Level{&item}));
    } else if (std::ranges::any_of(actions_,
                                   [this](const Action& each) { return is_running(each); })) {
        enter(Step::stopping, Dialog::confirm(display_, "Still running. End it?"), now);
    } else if (!item.choose.empty()) {
        listing_.emplace(item.choose, Job::Purpose::reading);
        enter(Step::listing, word_on_item("Reading…"), now);
    } else if (item.number) {
        enter(Step::dialling, number_dialog(display_, item, values_), now);
    } else if (!item.run.empty()) {
        go_on_with({}, now);
    }
}

void Menu::take_choices(Time now) {
    const bool has_ended = listing_->collect();
    if (listing_->output().size() > max_output_bytes) {
        throw_error("the list is longer than 256 KiB");
    } else if (!listing_->failure().empty()) {
        throw_error(listing_->failure());
    } else if (!has_ended && now >= since_ + listing_time) {
        throw_error("the list took too long");
    } else if (!has_ended) {
        return;
    }
    const Phrase& present = present_value(*item_);
    const std::string marked = present.references.size() == 1 && item_->value.empty()
                                   ? values_[present.references[0]].text
                                   : values_.text(item_->value);
    choices_.clear();
    std::vector<std::string> labels = {back_label};
    std::size_t row = 0;
    for (std::string_view rest = listing_->output(); !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        if (!trimmed(line).empty()) {
            row = trimmed(line) == marked ? labels.size() : row;
            labels.push_back(choices_.emplace_back(line));
        }
    }
    enter(Step::choosing, list_dialog(display_, name_of(*item_, values_), labels, row), now);
}

void Menu::go_on_with(std::string choice, Time now) {
    choice_ = std::move(choice);
    item_->confirms
        ? enter(Step::confirming, confirm_dialog(display_, *item_, values_, choice_), now)
        : run(now);
}

void Menu::run(Time now) {
    actions_.emplace_back(item_->run, choice_);
    enter(Step::running, word_on_item("Running…"), now);
}

bool Menu::tend(Time now) {
    bool has_failed = false;
    for (Action& action : actions_) {
        const bool is_awaited = step_ == Step::running && is_running(action);
        // Word of its end waits while something else is being asked or told.
        const bool is_busy = step_ != Step::none && step_ != Step::done && !is_awaited;
        if (!action.job.collect() || is_busy || std::exchange(action.has_ended, true)) {
            continue;
        }
        action.job.let_go();
        values_.read_again();
        if (const std::string why = action.job.failure(); !why.empty()) {
            fail(why, now);
            has_failed = true;
        } else if (is_awaited) {
            enter(Step::done, word_on_item("Done"), now);
        }
    }
    // What one has put in the background would die if nobody took its output.
    actions_.remove_if(
        [](const Action& action) { return action.has_ended && action.job.is_over(); });
    try {
        if (listing_) {
            take_choices(now);
        }
    } catch (const Error& error) {
        fail(error.what(), now);
    }
    if (step_ == Step::done && now >= since_ + done_time) {
        enter(Step::none, {}, now);
    } else if (is_open() && now >= since_ + idle_time) {
        enter(Step::none, {}, now);
        levels_.clear();
    }
    return has_failed;
}

Bitmap Menu::picture(Time now, Time& next) {
    next = std::min(next, since_ + (step_ == Step::done      ? done_time
                                    : step_ == Step::listing ? listing_time
                                                             : idle_time));
    if ((step_ == Step::listing || step_ == Step::running) && now < since_ + patience &&
        latest_.any()) {
        next = std::min(next, since_ + patience);
        return latest_;
    }
    if (!dialog_) {
        refresh(levels_.back());
    }
    Dialog& dialog = *(dialog_ ? dialog_ : levels_.back().dialog);
    latest_ = dialog.picture();
    next = std::min(next, dialog.next_change());
    return latest_;
}

}  // namespace st7920::panel
