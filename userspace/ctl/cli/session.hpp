// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <optional>
#include <string>

#include <st7920/display.hpp>

#include "cli/output.hpp"

namespace st7920::ctl {

enum ExitStatus { exit_success, exit_failure, exit_misuse };

/// The panel that the global options name. It is opened only for a command that asks for it.
class Session {
public:
    Display& display() {
        if (!display_) {
            display_.emplace(named_device() ? *named_ : only_panel(), description);
            display_->on_new_bus_fault(
                in_parts([](const Notice& fault) { report(explain(fault)); }));
        }
        return *display_;
    }

    /// The same for a command that is about to draw, and wants that to be seen.
    Display& display_to_draw_on() {
        display().warn_if_blanked(warner());
        return display();
    }

    /// From --device or the environment.
    const std::optional<DeviceSpec>& named_device() {
        if (!named_) {
            named_ = DeviceSpec::named(device);
        }
        return named_;
    }

    /// Ends a drawing command. In a script, the update waits for a `show`.
    void commit() {
        if (!in_script()) {
            display().commit();
        }
    }

    [[nodiscard]] bool in_script() const { return script_line != 0; }

    void warn(const std::string& message) const {
        report(in_script() ? "line " + std::to_string(script_line) + ": " + message : message);
    }

    /// Passes over a kind of warning that this line, or an earlier update of a script, has had.
    void warn(Warning::Kind kind, const std::string& message) {
        const auto [first, is_new] = warned_.try_emplace(kind, script_update, script_line);
        auto& [update, line] = first->second;
        // A blanked display is no fault of any one line.
        if (is_new ||
            (update == script_update && line != script_line && kind != Warning::Kind::blanked)) {
            line = script_line;
            warn(message);
        }
    }

    [[nodiscard]] WarningHandler warner() {
        return in_parts([this](const Notice& notice) { warn(notice.kind, explain(notice)); });
    }

    std::string device;
    Description description;
    /// The number of the line that is being run, from 1.
    std::size_t script_line = 0;
    /// How many updates it has ended.
    std::size_t script_update = 0;
    /// For a command that reports its own failures.
    int status = exit_success;

private:
    static DeviceSpec only_panel() {
        constexpr const char* how = " with --device or ST7920_DEVICE";
        try {
            return DeviceSpec::only_panel();
        } catch (const UsageError& error) {
            throw_usage_error(error.cause(), error.cure() + how);
        } catch (const Error& error) {
            throw_error(error.cause(), error.cure() + how, error.error_number());
        }
    }

    std::optional<DeviceSpec> named_;
    std::optional<Display> display_;
    /// The update in which each kind was first given, and the latest line to give it.
    std::map<Warning::Kind, std::pair<std::size_t, std::size_t>> warned_;
};

}  // namespace st7920::ctl
