// SPDX-License-Identifier: MIT
#pragma once

#include "draw/dialogs/dialog_settings.hpp"
#include "draw/dialogs/lettering.hpp"

namespace st7920 {

/// What one dialog looks like, and what turning does to it.
class DialogView {
public:
    using Time = Display::Clock::time_point;

    virtual ~DialogView() = default;

    /// Anything but a question ends by itself, and so needs no knob.
    [[nodiscard]] virtual bool is_question() const { return true; }
    [[nodiscard]] virtual bool up_is_clockwise() const { return false; }
    virtual void turn(const KnobEvent& event) = 0;
    /// As Dialog has them.
    virtual void take_over_from(const DialogView& /*earlier*/) {}
    [[nodiscard]] virtual double answer() const { return 0; }
    /// All of the view, as it is so long after it came up or was last turned. Lowers `until` to
    /// when it will next change by itself.
    virtual Bitmap picture(Display::Clock::duration age, Display::Clock::duration& until) = 0;
};

// Each throws UsageError for what it cannot show. The Lettering must outlive the view.

std::unique_ptr<DialogView> alert_view(Lettering& lettering, std::string_view text,
                                       const DialogSettings& settings);
std::unique_ptr<DialogView> confirm_view(Lettering& lettering, std::string_view text);
std::unique_ptr<DialogView> menu_view(Lettering& lettering, std::span<const std::string> items,
                                      const DialogSettings& settings);
std::unique_ptr<DialogView> number_view(Lettering& lettering, double min, double max,
                                        const DialogSettings& settings);

}  // namespace st7920
