// SPDX-License-Identifier: MIT
// A message, a menu, a yes or no and a number, worked by the knob or a terminal's keys.
//
// Each waits its turn for the front screen, and returns when it ends. What the Display has staged
// is left alone. If the Display draws in front already, the dialog takes that screen, and leaves
// its last picture there, so that the next one can follow without a flash.
//
// A hold cancels a question. So do Escape, a minute with no input, a signal handler and
// Display::interrupt(). With no knob and no terminal, a question throws Error at once.
#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <st7920/display.hpp>
#include <st7920/export.hpp>

namespace st7920 {

/// Text is UTF-8. A dialog ignores the settings of the others.
class ST7920_API DialogSettings {
public:
    DialogSettings();
    DialogSettings(const DialogSettings& other);
    DialogSettings& operator=(const DialogSettings& other);
    ~DialogSettings();

    /// How long an alert shows, 5 s by default, or how long a question waits for input, 60 s by
    /// default. 0 is for ever.
    DialogSettings& set_time(std::chrono::duration<double> time);
    /// Beeps once when it shows. Without a beeper, that is only a warning.
    DialogSettings& set_beep(bool on);
    /// Of a menu or a number.
    DialogSettings& set_title(std::string title);
    /// The item that a menu starts on, from 0.
    DialogSettings& set_selected(std::size_t index);
    /// A number starts at `value`, or else at its least, and goes by `step`, or else by 1.
    DialogSettings& set_value(double value);
    DialogSettings& set_step(double step);
    DialogSettings& set_unit(std::string unit);
    /// Is told of text that could not be shown, and of a missing beeper.
    DialogSettings& on_warning(WarningHandler handler);

    struct Values;
    [[nodiscard]] const Values& values() const { return *values_; }

private:
    std::unique_ptr<Values> values_;
};

inline constexpr std::size_t max_menu_items = 100'000;

/// The text is wrapped, centred and as large as fits. Returns whether a press ended it.
ST7920_API bool alert(Display& display, std::string_view text, const DialogSettings& settings = {});
/// The index of the item that was chosen.
ST7920_API std::optional<std::size_t> menu(Display& display, std::span<const std::string> items,
                                           const DialogSettings& settings = {});
/// Starts on No.
ST7920_API bool confirm(Display& display, std::string_view text,
                        const DialogSettings& settings = {});
/// Fast turning takes larger steps. The numbers have up to 9 digits, and 6 more after the point.
ST7920_API std::optional<double> number(Display& display, double min, double max,
                                        const DialogSettings& settings = {});

/// One of those four for a program with an event loop of its own. It only makes pictures: it takes
/// no front screen, reads no knob and never waits or ends. The Display must outlive it.
class ST7920_API Dialog {
public:
    static Dialog alert(Display& display, std::string_view text,
                        const DialogSettings& settings = {});
    static Dialog menu(Display& display, std::span<const std::string> items,
                       const DialogSettings& settings = {});
    static Dialog confirm(Display& display, std::string_view text,
                          const DialogSettings& settings = {});
    static Dialog number(Display& display, double min, double max,
                         const DialogSettings& settings = {});

    Dialog(Dialog&&) noexcept;
    Dialog& operator=(Dialog&&) noexcept;
    ~Dialog();

    /// Ignores a press or a hold.
    void turn(const KnobEvent& event);
    /// Carries on from where another had scrolled to, as when a menu is made anew for new labels.
    void take_over_from(const Dialog& earlier);
    /// What a press would choose: the item's index, 1 for Yes and 0 for No, or the number.
    [[nodiscard]] double answer() const;
    /// All of the view as it is now, for Display::draw().
    [[nodiscard]] Bitmap picture();
    /// When the latest picture will change with no turn, or else the greatest time there is.
    [[nodiscard]] Display::Clock::time_point next_change() const;

private:
    struct Impl;
    explicit Dialog(std::unique_ptr<Impl> impl);

    std::unique_ptr<Impl> impl_;
};

}  // namespace st7920
