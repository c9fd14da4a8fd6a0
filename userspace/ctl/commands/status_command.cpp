// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include <system_error>
#include <utility>

#include <st7920/text.hpp>

#include "commands/commands.hpp"
#include "commands/status_report.hpp"
#include "commands/wording.hpp"
#include "system/faults.hpp"
#include "system/sysfs.hpp"

namespace st7920::ctl {
namespace {

std::string listed(const std::vector<std::string>& words) {
    return words.empty() ? "none" : join(words, ", ");
}

std::string glass_condition(const Display& display, const Status& status) {
    if (status.error != 0) {
        return "the last update failed: " + std::generic_category().message(status.error);
    }
    if (const auto doubt = find_fault(display, Warning::Kind::reverse_in_doubt)) {
        return "in doubt: " + explain(*doubt);
    }
    if (status.pending) {
        return "a change is waiting";
    }
    return status.blanked ? "blank" : "current";
}

std::string status_as_text(const Display& display) {
    const Info& info = display.info();
    const Status status = display.status();
    const Modes modes = display.modes();
    std::vector<std::string> reversed;
    for (const int line : reversed_lines(modes)) {
        reversed.push_back(std::to_string(line));
    }
    const auto repair_ms = modes.repair_period.count();

    std::string report;
    const auto add = [&report](const char* title, const std::string& value) {
        report += fmt::format("{:<10}{}\n", title, value);
    };
    add("Device", display.spec());
    add("Panel", fmt::format("{}x{}, rotation {}, {} rows of {}, ROM {}, revision {}",
                             info.size.width, info.size.height, info.rotation, info.rows(),
                             info.columns(), name(info.rom), name(info.revision)));
    add("Bus",
        name(info.bus) + (info.max_hz == 0 ? "" : fmt::format(", up to {} Hz", info.max_hz)));
    add("Features", listed(feature_words(info)));
    add("Timing", describe(display.timing()));
    add("Glass", glass_condition(display, status));
    if (const std::optional<int> holder = display.front_holder()) {
        add("In front", name_of_process(*holder));
    }
    add("Planes", listed(plane_words(modes.planes)));
    if (display.has_module_settings()) {
        add("Convert", describe_conversion(display));
        add("Encoding", name(display.node_encoding()));
    }
    const std::optional<int> percent = dimmed_to(display);
    add("Power", fmt::format("{}{}", name(modes.power),
                             !info.has_backlight ? ""
                             : !modes.backlight  ? ", backlight off"
                             : percent           ? fmt::format(", backlight on at {}%", *percent)
                                                 : ", backlight on"));
    add("Cursor", fmt::format("{}, at row {} column {}, entry {}{}", cursor_word(modes.cursor),
                              modes.row, modes.column, modes.entry.leftwards ? "left" : "right",
                              modes.entry.shift_display ? " with shift" : ""));
    add("Display", fmt::format("shift {}, scroll {}, reverse {}", modes.shift, modes.scroll,
                               listed(reversed)));
    add("Repair", repair_ms == 0 ? "off" : fmt::format("every {} ms", repair_ms));
    add("Counters",
        fmt::format(
            "{} frames, {} bytes, {} transfers, {} errors, {} repairs, {:.1f} ms on the bus",
            status.frames, status.bytes, status.transfers, status.errors, status.repairs,
            std::chrono::duration<double, std::milli>(status.bus_time).count()));
    const char* title = "Text";
    for (const std::string& row : text_rows(display, info.rows())) {
        add(std::exchange(title, ""), "|" + row + "|");
    }
    return report;
}

}  // namespace

std::optional<int> dimmed_to(const Display& display) {
    const int percent = display.can_dim() ? display.brightness() : 0;
    return percent % 100 != 0 ? std::optional(percent) : std::nullopt;
}

std::vector<std::string> feature_words(const Info& info) {
    const bool c2 = info.revision == Revision::c2;
    std::vector<std::string> words;
    for (const auto& [present, word] :
         {std::pair(info.has_reset, "reset"), std::pair(info.can_read, "read"),
          std::pair(info.has_backlight, "backlight"), std::pair(c2, "icons"),
          std::pair(c2, "sleep")}) {
        if (present) {
            words.emplace_back(word);
        }
    }
    return words;
}

std::vector<int> reversed_lines(const Modes& modes) {
    std::vector<int> lines;
    for (int line = 0; modes.reverse >> line != 0; ++line) {
        if ((modes.reverse >> line & 1) != 0) {
            lines.push_back(line);
        }
    }
    return lines;
}

std::vector<std::string> text_rows(const Display& display, int count) {
    std::vector<std::string> rows;
    rows.reserve(count);
    for (int row = 0; row < count; ++row) {
        rows.push_back(read_text(display, row));
    }
    return rows;
}

void add_status_command(Command& tool) {
    Command& command = tool.command("status", "Report the panel, its modes, counters and text");
    command.example("st7920-ctl status --json | jq .counters.errors", "Count the bus errors");
    auto& json = command.arguments<bool>();
    command.flag("--json", json, "Print JSON, which adds the hidden rows, codes, glyphs and icons");
    command.on_run([&json](Session& session) {
        session.display().look_at_what_shows();
        print(json ? status_as_json(session.display()) : status_as_text(session.display()));
    });
}

}  // namespace st7920::ctl
