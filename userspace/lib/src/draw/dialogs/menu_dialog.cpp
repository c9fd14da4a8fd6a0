// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "draw/dialogs/dialog_view.hpp"

namespace st7920 {
namespace {

using namespace std::chrono_literals;

// The chosen item, if it is too long, rests and then goes round once. The liquid crystal smears
// what moves in many small steps.
constexpr Display::Clock::duration rest_before_moving = 1s;
constexpr Display::Clock::duration step_time = 200ms;
constexpr int dots_a_step = 8;

class MenuView : public DialogView {
public:
    MenuView(Lettering& lettering, std::span<const std::string> items,
             const DialogSettings::Values& settings)
        : lettering_(lettering),
          head_(lettering.view().width, lettering.view().height),
          list_(lettering.head(head_, lettering.label_of(settings.title))),
          chosen_(static_cast<int>(settings.selected)) {
        std::set<char32_t> characters;
        for (const std::string& item : items) {
            const std::u32string& label = labels_.emplace_back(lettering.label_of(item));
            characters.insert(label.begin(), label.end());
        }
        font_ = lettering.list_font(std::u32string(characters.begin(), characters.end()));
        // The top two rows of the usual font are only for accents, which a low panel lets overlap.
        const int height = font_->height();
        // On an upright one, a gap tells the next item from the next line.
        const auto [view_width, view_height] = lettering.view();
        padding_ = view_height > view_width ? 4 : height == 12 && lettering.is_low() ? -2 : 0;
        margin_ = view_width > 32 ? 2 : 1;
        if (first_that_shows(count() - 1) > 0) {
            bar_width_ -= scroll_bar_width;
            lines_.clear();
        }
        // In the middle, if there is enough after it.
        const int rows = list_.height / (height + padding_);
        first_ = std::min(first_that_shows(std::min(chosen_ + rows / 2, count() - 1)), chosen_);
    }

    [[nodiscard]] double answer() const override { return chosen_; }

    void take_over_from(const DialogView& earlier) override {
        if (const auto* menu = dynamic_cast<const MenuView*>(&earlier)) {
            first_ = std::clamp(menu->first_ + chosen_ - menu->chosen_, 0,
                                first_that_shows(count() - 1));
        }
    }

    void turn(const KnobEvent& event) override {
        chosen_ = std::clamp(chosen_ + event.clicks, 0, count() - 1);
    }

    Bitmap picture(Display::Clock::duration age, Display::Clock::duration& until) override {
        first_ = std::clamp(first_, first_that_shows(chosen_), chosen_);
        Bitmap picture = head_;
        int y = list_.y + top_margin();
        int index = first_;
        Rect bar;
        for (; index < count() && y + height_of(index) <= picture.height();
             y += height_of(index++)) {
            overlay(picture, index == chosen_ ? chosen_line(age, until) : line_of(index),
                    list_.x + margin_, y + (padding_ < 0 ? padding_ : padding_ / 2));
            bar = index == chosen_ ? Rect{list_.x, y, bar_width_, height_of(index)} : bar;
        }
        highlight(picture, bar);
        if (bar_width_ < list_.width) {
            draw_scroll_bar(picture, list_, chosen_, count(), index - first_);
        }
        std::erase_if(lines_, [&](const auto& line) { return std::abs(line.first - first_) > 32; });
        return picture;
    }

private:
    [[nodiscard]] int count() const { return static_cast<int>(labels_.size()); }
    [[nodiscard]] int text_width() const { return bar_width_ - 2 * margin_; }
    int height_of(int index) { return line_of(index).height() + padding_; }

    /// The earliest item that the list can start with, and still reach that one.
    int first_that_shows(int last) {
        int first = last;
        for (int room = list_.height - top_margin() - height_of(last);
             first > 0 && (room -= height_of(first - 1)) >= 0;) {
            --first;
        }
        return first;
    }

    /// What the rows leave of the height is shared out, unless a title is above them.
    [[nodiscard]] int top_margin() const {
        const int spare = list_.height % (font_->height() + padding_);
        return padding_ < 0 ? spare : list_.y == 0 ? spare / 2 : 0;
    }

    const Bitmap& line_of(int index) {
        const auto [line, is_new] = lines_.try_emplace(index);
        if (is_new) {
            line->second = lettering_.few_lines(labels_[index], *font_, text_width());
        }
        return line->second;
    }

    Bitmap chosen_line(Display::Clock::duration age, Display::Clock::duration& until) {
        if (line_of(chosen_).height() > font_->height() ||
            font_->width(labels_[chosen_]) <= text_width()) {
            return line_of(chosen_);
        }
        const auto steps =
            age < rest_before_moving ? 0 : (age - rest_before_moving) / step_time + 1;
        const int offset = static_cast<int>(std::min<std::int64_t>(steps, 1 << 20)) * dots_a_step;
        const auto moved =
            steps == 0 ? std::optional(line_of(chosen_))
                       : lettering_.moved_line(labels_[chosen_], *font_, text_width(), offset);
        until = moved ? rest_before_moving + steps * step_time : until;
        return moved ? *moved : line_of(chosen_);
    }

    Lettering& lettering_;
    Bitmap head_;
    Rect list_;
    std::vector<std::u32string> labels_;
    SharedFont font_;
    /// What a row is higher than its text.
    int padding_;
    int margin_;
    int bar_width_ = list_.width;
    int chosen_;
    int first_;
    /// Those that are in sight, or nearly.
    std::map<int, Bitmap> lines_;
};

}  // namespace

std::unique_ptr<DialogView> menu_view(Lettering& lettering, std::span<const std::string> items,
                                      const DialogSettings& settings) {
    if (items.empty() || items.size() > max_menu_items) {
        throw_usage_error(fmt::format("a menu cannot have {} items", items.size()),
                          fmt::format("give 1 to {}", max_menu_items));
    }
    if (settings.values().selected >= items.size()) {
        throw_usage_error(fmt::format("there is no item {}", settings.values().selected),
                          fmt::format("use 0 to {}", items.size() - 1));
    }
    return std::make_unique<MenuView>(lettering, items, settings.values());
}

}  // namespace st7920
