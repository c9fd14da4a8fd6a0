// SPDX-License-Identifier: MIT
// The C interface's front screen, knob, beeper and dialogs.
#include <st7920/dialog.hpp>

#include "c/handles.hpp"

using namespace st7920;

namespace {

DialogSettings dialog_settings(st7920_display* display, const st7920_options* options,
                               const char* title = nullptr) {
    const st7920_options& given = or_defaults(options);
    DialogSettings settings;
    settings.on_warning(collect_warnings(*needed(display, "display")))
        .set_title(title != nullptr ? title : "")
        .set_beep(given.get(ST7920_OPTION_BEEP).value_or(0) != 0)
        .set_step(given.real(ST7920_OPTION_STEP).value_or(1));
    if (const auto seconds = given.real(ST7920_OPTION_SECONDS)) {
        settings.set_time(std::chrono::duration<double>(*seconds));
    }
    if (const auto value = given.real(ST7920_OPTION_VALUE)) {
        settings.set_value(*value);
    }
    if (const auto selected = given.get(ST7920_OPTION_SELECTED)) {
        if (*selected < 0) {
            throw_usage_error(fmt::format("there is no item {}", *selected), "count from 0");
        }
        settings.set_selected(*selected);
    }
    return settings;
}

}  // namespace

st7920_display* st7920_display_open_front(st7920_display* display) {
    return guarded([&] { return new_handle(display_of(display).open_front()); });
}

int st7920_display_wait_for_turn(st7920_display* display, int64_t timeout_ns) {
    return guarded(
        [&] { return display_of(display).wait_for_turn(deadline_in(timeout_ns)) ? 1 : 0; });
}

int st7920_display_input(st7920_display* display, int64_t timeout_ns) {
    return guarded([&]() -> int {
        const std::optional<KnobEvent> event = display_of(display).input(deadline_in(timeout_ns));
        if (event && event->kind == KnobEvent::Kind::turn) {
            return event->clicks > 0 ? ST7920_INPUT_CLOCKWISE : ST7920_INPUT_ANTICLOCKWISE;
        }
        return !event                                  ? ST7920_INPUT_NONE
               : event->kind == KnobEvent::Kind::press ? ST7920_INPUT_PRESS
                                                       : ST7920_INPUT_HOLD;
    });
}

int st7920_display_fileno(st7920_display* display) {
    return guarded([&] { return display_of(display).fileno(); });
}

int st7920_display_beep(st7920_display* display) {
    return guarded([&] { display_of(display).beep(); });
}

int st7920_display_alert(st7920_display* display, const char* text, const st7920_options* options) {
    return guarded([&] {
        const DialogSettings settings = dialog_settings(display, options);
        return alert(display->display, needed(text, "text"), settings) ? 1 : 0;
    });
}

int st7920_display_confirm(st7920_display* display, const char* text,
                           const st7920_options* options) {
    return guarded([&] {
        const DialogSettings settings = dialog_settings(display, options);
        return confirm(display->display, needed(text, "text"), settings) ? 1 : 0;
    });
}

int st7920_display_menu(st7920_display* display, const char* title, const char* const* items,
                        size_t count, const st7920_options* options, size_t* chosen) {
    return guarded([&] {
        const DialogSettings settings = dialog_settings(display, options, title);
        size_t& result = *needed(chosen, "result");
        std::vector<std::string> texts;
        for (const char* item : needed(items, count, "items")) {
            texts.emplace_back(needed(item, "item"));
        }
        const std::optional<size_t> index = menu(display->display, texts, settings);
        result = index.value_or(result);
        return index ? 1 : 0;
    });
}

int st7920_display_number(st7920_display* display, const char* title, double min, double max,
                          const char* unit, const st7920_options* options, double* chosen) {
    return guarded([&] {
        DialogSettings settings = dialog_settings(display, options, title);
        double& result = *needed(chosen, "result");
        const std::optional<double> value =
            number(display->display, min, max, settings.set_unit(unit != nullptr ? unit : ""));
        result = value.value_or(result);
        return value ? 1 : 0;
    });
}
