// SPDX-License-Identifier: MIT
// alert() and confirm(), which both show a text.
#include <algorithm>

#include "draw/dialogs/conversation.hpp"

namespace st7920 {
namespace {

using namespace std::chrono_literals;

constexpr Display::Clock::duration shortest_page = 2500ms;
constexpr Display::Clock::duration longest_page = 5s;

/// A text in an area, as large as fits. One that needs several pages shows them in turn.
class Message {
public:
    Message(Lettering& lettering, std::string_view utf8, const Rect& area, int most) : area_(area) {
        const std::u32string text = lettering.text_of(utf8);
        if (text.empty()) {
            throw_usage_error("the text is empty");
        }
        const SharedFont font = lettering.largest_font(text, {area.width, area.height}, most);
        pages_ = lettering.pages(text, *font, {area.width, area.height});
        if (pages_.size() > 1) {
            pages_ = lettering.pages(text, *font, {area.width - scroll_bar_width, area.height});
        }
    }

    /// Returns whether every page gets its turn in that time.
    bool share_out(Display::Clock::duration time) {
        const auto count = std::ssize(pages_);
        page_time_ =
            time == 0s ? longest_page : std::clamp(time / count, shortest_page, longest_page);
        return time == 0s || (count - 1) * page_time_ < time;
    }

    void turn(int clicks) {
        first_ = page_ = std::clamp<int>(page_ + clicks, 0, std::ssize(pages_) - 1);
    }

    void draw(Bitmap& picture, Display::Clock::duration age, Display::Clock::duration& until) {
        page_ = static_cast<int>((first_ + age / page_time_) % std::ssize(pages_));
        picture.paste(pages_[page_], area_.x, area_.y);
        if (pages_.size() > 1) {
            draw_scroll_bar(picture, area_, page_, pages_.size(), 1);
            until = (age / page_time_ + 1) * page_time_;
        }
    }

private:
    Rect area_;
    std::vector<Bitmap> pages_;
    Display::Clock::duration page_time_ = longest_page;
    int first_ = 0;
    int page_ = 0;
};

class AlertView : public DialogView {
public:
    AlertView(Lettering& lettering, std::string_view text, Display::Clock::duration time)
        : blank_(lettering.view().width, lettering.view().height),
          message_(lettering, text, blank_.bounds(), blank_.height()) {
        lettering.warn_of({.cut_off = !message_.share_out(time)});
    }

    [[nodiscard]] bool is_question() const override { return false; }
    void turn(const KnobEvent& event) override { message_.turn(event.clicks); }

    Bitmap picture(Display::Clock::duration age, Display::Clock::duration& until) override {
        Bitmap picture = blank_;
        message_.draw(picture, age, until);
        return picture;
    }

private:
    Bitmap blank_;
    Message message_;
};

struct ConfirmLayout {
    Rect text;
    Rect no;
    Rect yes;
};

ConfirmLayout confirm_layout(const Lettering& lettering) {
    constexpr int high = 15;
    constexpr int narrowest = 30;
    const auto [width, height] = lettering.view();
    if (lettering.is_low()) {
        const int x = width - narrowest;
        return {
            {0, 0, x - 2, height}, {x, 0, narrowest, high}, {x, height - high, narrowest, high}};
    }
    const int y = height - high;
    if (width < 2 * narrowest) {
        return {{0, 0, width, y - high - 4}, {0, y - high - 2, width, high}, {0, y, width, high}};
    }
    const int wide = std::max(width * 3 / 8, narrowest);
    const int gap = (width - 2 * wide) / 3;
    return {{0, 0, width, y - 1}, {gap, y, wide, high}, {width - gap - wide, y, wide, high}};
}

class ConfirmView : public DialogView {
public:
    ConfirmView(Lettering& lettering, std::string_view text)
        : layout_(confirm_layout(lettering)),
          message_(lettering, text, layout_.text, cell_height),
          labels_(lettering.view().width, lettering.view().height) {
        for (const auto& [word, area] : {std::pair(U"No", layout_.no), {U"Yes", layout_.yes}}) {
            const Bitmap label = lettering.line(word, *lettering.list_font(word), area.width, true);
            const Rect ink = label.inked_area();
            labels_.paste(label.cropped(ink), area.x + (area.width - ink.width) / 2,
                          area.y + (area.height - ink.height) / 2);
            highlight(labels_, area);
        }
    }

    [[nodiscard]] double answer() const override { return is_yes_ ? 1 : 0; }
    void turn(const KnobEvent& event) override { is_yes_ = event.clicks > 0; }

    Bitmap picture(Display::Clock::duration age, Display::Clock::duration& until) override {
        Bitmap picture = labels_;
        // The one that is not chosen keeps only its outline.
        const Rect& other = is_yes_ ? layout_.no : layout_.yes;
        highlight(picture, {other.x + 1, other.y + 1, other.width - 2, other.height - 2});
        message_.draw(picture, age, until);
        return picture;
    }

private:
    ConfirmLayout layout_;
    Message message_;
    Bitmap labels_;
    bool is_yes_ = false;
};

}  // namespace

std::unique_ptr<DialogView> alert_view(Lettering& lettering, std::string_view text,
                                       const DialogSettings& settings) {
    return std::make_unique<AlertView>(lettering, text, time_of(settings, alert_time));
}

std::unique_ptr<DialogView> confirm_view(Lettering& lettering, std::string_view text) {
    return std::make_unique<ConfirmView>(lettering, text);
}

}  // namespace st7920
