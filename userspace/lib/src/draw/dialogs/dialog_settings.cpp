// SPDX-License-Identifier: MIT
#include "draw/dialogs/dialog_settings.hpp"

namespace st7920 {

DialogSettings::DialogSettings() : values_(std::make_unique<Values>()) {}
DialogSettings::DialogSettings(const DialogSettings& other)
    : values_(std::make_unique<Values>(other.values())) {}
DialogSettings::~DialogSettings() = default;

DialogSettings& DialogSettings::operator=(const DialogSettings& other) {
    values_ = std::make_unique<Values>(other.values());
    return *this;
}

DialogSettings& DialogSettings::set_time(std::chrono::duration<double> time) {
    values_->time = time;
    return *this;
}

DialogSettings& DialogSettings::set_beep(bool on) {
    values_->beeps = on;
    return *this;
}

DialogSettings& DialogSettings::set_title(std::string title) {
    values_->title = std::move(title);
    return *this;
}

DialogSettings& DialogSettings::set_selected(std::size_t index) {
    values_->selected = index;
    return *this;
}

DialogSettings& DialogSettings::set_value(double value) {
    values_->value = value;
    return *this;
}

DialogSettings& DialogSettings::set_step(double step) {
    values_->step = step;
    return *this;
}

DialogSettings& DialogSettings::set_unit(std::string unit) {
    values_->unit = std::move(unit);
    return *this;
}

DialogSettings& DialogSettings::on_warning(WarningHandler handler) {
    values_->warn = std::move(handler);
    return *this;
}

}  // namespace st7920
