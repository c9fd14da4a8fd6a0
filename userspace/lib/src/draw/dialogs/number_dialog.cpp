// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include <st7920/encoding.hpp>

#include "draw/dialogs/dialog_view.hpp"

namespace st7920 {
namespace {

using namespace std::chrono_literals;

// Numbers are kept in millionths, so that steps of 0.1 add up exactly.
constexpr std::int64_t millionths = 1'000'000;
constexpr double largest_number = 999'999'999;

// Clicks are fast if they come this soon after each other. Half a turn of those still goes a step
// at a time, and then the steps grow with every few more, up to a twentieth of the range.
constexpr Display::Clock::duration fast_click = 60ms;
constexpr int exact_clicks = 10;
constexpr int clicks_a_gear = 4;
constexpr int fewest_clicks_across = 20;

constexpr int gauge_height = 5;

std::int64_t in_millionths(double value, const char* what) {
    if (!(std::abs(value) <= largest_number)) {
        throw_usage_error(fmt::format("the {} cannot be {}", what, value),
                          "use a number of up to 9 digits");
    }
    return std::llround(value * millionths);
}

/// A value within a range, and how clicks move it.
class Dial {
public:
    Dial(double least, double greatest, const DialogSettings::Values& settings)
        : min(in_millionths(least, "least value")),
          max(in_millionths(greatest, "greatest value")),
          step(in_millionths(settings.step, "step")) {
        if (min > max) {
            throw_usage_error(fmt::format("the least value, {}, is above the greatest", least));
        }
        if (step <= 0) {
            throw_usage_error(fmt::format("the step cannot be {}", settings.step),
                              "use 0.000001 or more");
        }
        const double start = settings.value.value_or(least);
        value =
            in_millionths(std::isnan(start) ? least : std::clamp(start, least, greatest), "value");
    }

    void turn(const KnobEvent& event) {
        const bool goes_on =
            event.clicks == latest_.clicks && event.time - latest_.time < fast_click;
        fast_clicks_ = goes_on ? fast_clicks_ + 1 : 1;
        latest_ = event;
        // To the next multiple, so that large steps give round numbers.
        const std::int64_t stride = step * gear();
        const std::int64_t from = value - min;
        const std::int64_t count =
            event.clicks > 0 ? from / stride + 1 : (from + stride - 1) / stride - 1;
        value = std::clamp(min + count * stride, min, max);
    }

    const std::int64_t min;
    const std::int64_t max;
    const std::int64_t step;
    std::int64_t value = 0;

private:
    // 1, 2, 5, 10, 20 and so on.
    [[nodiscard]] std::int64_t gear() const {
        std::int64_t factor = 1;
        for (int gear = 0; fast_clicks_ > exact_clicks + gear * clicks_a_gear; ++gear) {
            const std::int64_t next = gear % 3 == 1 ? factor * 5 / 2 : factor * 2;
            if (next > (max - min) / step / fewest_clicks_across) {
                break;
            }
            factor = next;
        }
        return factor;
    }

    KnobEvent latest_;
    int fast_clicks_ = 0;
};

class NumberView : public DialogView {
public:
    NumberView(Lettering& lettering, const Dial& dial, const DialogSettings::Values& settings)
        : lettering_(lettering),
          dial_(dial),
          unit_(lettering.label_of(settings.unit)),
          head_(lettering.view().width, lettering.view().height),
          area_(lettering.head(head_, lettering.label_of(settings.title))),
          room_{area_.width, area_.height - gauge_height - 1} {
        for (std::int64_t last_digit = millionths;
             std::ranges::any_of(std::array{dial.min, dial.max, dial.step, dial.value},
                                 [&](std::int64_t each) { return each % last_digit != 0; });
             last_digit /= 10) {
            ++decimals_;
        }
        if (!unit_.empty() && unit_ != U"%" && unit_ != U"°" && unit_[0] != U' ') {
            unit_.insert(0, 1, U' ');
        }
        // One font for all values, so that nothing jumps.
        const std::u32string longest =
            std::ranges::max(text_of(dial.min), text_of(dial.max), {}, &std::u32string::size);
        // Digits leave much of their line empty, so only their dots have to fit.
        for (const Size room : {Size{area_.width, 2 * cell_height}, room_}) {
            font_ = lettering.largest_font(longest, room, 2 * cell_height);
            const Rect ink = lettering.pages(longest, *font_, room).front().inked_area();
            if (ink.height < room_.height && (font_->height() >= cell_height || room == room_)) {
                top_ = area_.y + (room_.height - ink.height) / 2 - ink.y;
                room_ = room;
                break;
            }
        }
    }

    [[nodiscard]] double answer() const override {
        return static_cast<double>(dial_.value) / millionths;
    }
    [[nodiscard]] bool up_is_clockwise() const override { return true; }
    void turn(const KnobEvent& event) override { dial_.turn(event); }

    Bitmap picture(Display::Clock::duration, Display::Clock::duration&) override {
        Bitmap picture = head_;
        overlay(picture, lettering_.pages(text_of(dial_.value), *font_, room_).front(), area_.x,
                top_);
        const int inset = area_.width / 16;
        const Rect gauge = {area_.x + inset, area_.y + area_.height - gauge_height - 1,
                            area_.width - 2 * inset, gauge_height};
        const std::int64_t range = dial_.max - dial_.min;
        const int inside = gauge.width - 2;
        const int full =
            range == 0 ? inside : static_cast<int>(inside * (dial_.value - dial_.min) / range);
        highlight(picture, gauge);
        picture.fill({gauge.x + 1 + full, gauge.y + 1, inside - full, gauge_height - 2}, false);
        return picture;
    }

private:
    [[nodiscard]] std::u32string text_of(std::int64_t value) const {
        const double shown = static_cast<double>(value) / millionths;
        return decode_text(fmt::format("{:.{}f}", shown, decimals_), "UTF-8") + unit_;
    }

    Lettering& lettering_;
    Dial dial_;
    std::u32string unit_;
    Bitmap head_;
    Rect area_;
    Size room_;
    int top_ = area_.y;
    int decimals_ = 0;
    SharedFont font_;
};

}  // namespace

std::unique_ptr<DialogView> number_view(Lettering& lettering, double min, double max,
                                        const DialogSettings& settings) {
    return std::make_unique<NumberView>(lettering, Dial(min, max, settings.values()),
                                        settings.values());
}

}  // namespace st7920
