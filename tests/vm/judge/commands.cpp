// SPDX-License-Identifier: MIT
#include "commands.hpp"

#include <fmt/core.h>

#include <sstream>
#include <stdexcept>

#include "noise/corrupt.hpp"

namespace st7920::judge {
namespace {

class Arguments {
public:
    explicit Arguments(std::istream& words) {
        for (std::string word; words >> word;) {
            const std::size_t equals = word.find('=');
            values_[word.substr(0, equals)] = word.substr(equals + 1);
        }
    }

    bool has(const std::string& key) const { return values_.contains(key); }
    const std::string& text(const std::string& key) const { return values_.at(key); }
    std::int64_t number(const std::string& key) const { return std::stoll(text(key)); }

    template <typename Integer>
    Integer as(const std::string& key) const {
        return static_cast<Integer>(number(key));
    }

    std::optional<unsigned> optional(const std::string& key) const {
        return has(key) ? std::optional(as<unsigned>(key)) : std::nullopt;
    }

    // Numbers with commas between them.
    template <typename Integer>
    std::vector<Integer> list(const std::string& key) const {
        std::vector<Integer> numbers;
        std::istringstream items(has(key) ? text(key) : "");
        for (std::string item; std::getline(items, item, ',');) {
            numbers.push_back(static_cast<Integer>(std::stoul(item)));
        }
        return numbers;
    }

private:
    std::map<std::string, std::string> values_;
};

template <typename Range, typename Format>
std::string json_array(const Range& items, Format format) {
    std::string text;
    for (const auto& item : items) {
        text += (text.empty() ? "" : ",") + format(item);
    }
    return "[" + text + "]";
}

template <typename Range>
std::string json_numbers(const Range& numbers) {
    return json_array(numbers, [](unsigned number) { return std::to_string(number); });
}

template <typename Lines>
std::string json_lines(const Lines& lines) {
    return json_array(lines, json_numbers<model::Line>);
}

std::string json_string(std::string_view text) {
    std::string quoted = "\"";
    for (const unsigned char c : text) {
        const bool plain = c >= ' ' && c <= '~' && c != '"' && c != '\\';
        quoted += plain ? std::string(1, static_cast<char>(c)) : fmt::format("\\u{:04x}", c);
    }
    return quoted + '"';
}

std::string json_time(const std::optional<Nanoseconds>& time) {
    return time ? std::to_string(*time) : "null";
}

std::string json_appearance(const Appearance& appearance, Nanoseconds time) {
    return fmt::format(R"({{"time_ns":{},"glass":{},"backlight":{},"powered":{},"standby":{}}})",
                       time, json_numbers(appearance.glass.packed()), appearance.backlight_permille,
                       appearance.powered, appearance.standby);
}

void attach(Panels& panels, const std::string& name, const Arguments& given) {
    const std::map<std::string, model::Rom> roms = {
        {"gb", model::Rom::gb}, {"big5", model::Rom::big5}, {"raw", model::Rom::other}};
    const model::Config config{
        .panel = {given.as<int>("width"), given.as<int>("height")},
        .revision = given.text("revision") == "c2" ? model::Revision::c2 : model::Revision::v4,
        .rom = roms.at(given.text("rom")),
        .host_polls = given.has("rw"),
        .unwired_high = given.as<bool>("unwired_high")};
    panels.try_emplace(name, config,
                       Wiring{.board = given.as<unsigned>("board"),
                              .spi_bus = given.optional("spi_bus"),
                              .sclk = given.optional("sclk"),
                              .sid = given.optional("sid"),
                              .cs = given.optional("cs"),
                              .data = given.list<unsigned>("data"),
                              .enable = given.optional("enable"),
                              .rs = given.optional("rs"),
                              .rw = given.optional("rw"),
                              .reset = given.optional("reset"),
                              .vdd = given.optional("vdd"),
                              .backlight = given.optional("backlight"),
                              .pwm_channel = given.optional("pwm_channel")});
}

std::string modes(const model::State& state) {
    const model::Modes& m = state.modes;
    return fmt::format(
        R"({{"eight_bit":{},"extended":{},"graphics":{},"display":{},"cursor":{},"blink":{},)"
        R"("increment":{},"shift_on_write":{},"scroll_select":{},"standby":{},"sleep":{},)"
        R"("scroll":{},"shift":{},"reversed":{},"memory":{},"address":{}}})",
        m.eight_bit, m.extended, m.graphics, m.display, m.cursor, m.blink, m.increment,
        m.shift_on_write, m.scroll_select, m.standby, m.sleep, m.scroll, m.shift, m.reversed,
        json_string(name(state.counter.memory)), state.counter.address);
}

std::string ram(const model::Ram& ram) {
    return fmt::format(R"({{"ddram":{},"cgram":{},"gdram":{},"icons":{}}})", json_lines(ram.ddram),
                       json_lines(ram.cgram), json_lines(ram.gdram), json_numbers(ram.icons));
}

std::string counts(WiredPanel& panel) {
    const model::Traffic& traffic = panel.chip().traffic();
    return fmt::format(R"({{"instructions":{},"data_writes":{},"data_reads":{},"status_reads":{},)"
                       R"("transfers":{},"resets":{},"power_ups":{}}})",
                       traffic.instructions, traffic.data_writes, traffic.data_reads,
                       traffic.status_reads, panel.counts().transfers, panel.counts().resets,
                       panel.counts().power_ups);
}

std::string history(const model::GlassHistory& history) {
    return fmt::format(R"({{"changes":{},"changed_at_ns":{},"matched_at_ns":{}}})", history.changes,
                       json_time(history.changed_at), json_time(history.matched_at));
}

std::string recording(const Recording& recording) {
    const auto frame = [](const Recording::Frame& frame) {
        return json_appearance(frame.appearance, frame.time);
    };
    const auto step = [](const model::Step& step) {
        return fmt::format("[{},{},{},{}]", step.time, is_data(step.operation), step.value,
                           json_string(describe(step)));
    };
    return fmt::format(R"({{"frames":{},"steps":{},"highest_hz":{}}})",
                       json_array(recording.frames, frame), json_array(recording.steps, step),
                       recording.highest_hz);
}

std::optional<std::string> ask(WiredPanel& panel, const std::string& question, Nanoseconds now) {
    model::Chip& chip = panel.chip();
    if (question == "look") {
        return json_appearance(panel.appearance(), now);
    }
    if (question == "modes") {
        return modes(chip.state());
    }
    if (question == "ram") {
        return ram(chip.state().ram);
    }
    if (question == "icons") {
        return json_numbers(chip.icons());
    }
    if (question == "counts") {
        return counts(panel);
    }
    if (question == "history") {
        return history(chip.glass_history());
    }
    if (question == "stop-recording") {
        return recording(panel.stop_recording());
    }
    if (question == "breaches") {
        return json_array(chip.breaches().take(), [](const model::Breach& breach) {
            return json_string(to_string(breach));
        });
    }
    return std::nullopt;
}

model::StuckBits stuck_bits(const Arguments& given) {
    return {.memory = model::Memory::gdram,
            .address = given.as<std::uint8_t>("x"),
            .row = given.as<std::uint8_t>("y"),
            .mask = given.as<std::uint16_t>("mask"),
            .level = given.as<bool>("level")};
}

void tell(WiredPanel& panel, const std::string& order, const Arguments& given, Nanoseconds now) {
    model::Chip& chip = panel.chip();
    if (order == "start-recording") {
        panel.start_recording(now);
    } else if (order == "watch" && given.has("glass")) {
        chip.watch_glass(now, model::Glass(chip.config().panel, given.list<std::uint8_t>("glass")));
    } else if (order == "watch") {
        chip.watch_glass(now);
    } else if (order == "timing") {
        chip.set_timing(model::Timing{given.number("byte_ns"), given.number("switch_ns"),
                                      given.number("mode_ns"), given.number("clear_ns")});
    } else if (order == "corrupt") {
        corrupt(chip, model::corruption_named(given.text("kind")).value(),
                given.as<std::uint64_t>("seed"), now);
    } else if (order == "stick-busy") {
        chip.set_busy_flag_stuck(given.as<bool>("stuck"));
    } else if (order == "stick-bits") {
        chip.set_stuck_bits(stuck_bits(given));
    } else {
        throw std::invalid_argument("no such command: " + order);
    }
    panel.record_frame(now);
}

}  // namespace

std::string execute(Panels& panels, const std::string& line) {
    std::istringstream words(line);
    std::string command;
    std::string name;
    words >> command >> name;
    const Arguments given(words);
    const Nanoseconds now = given.number("now");

    if (command == "attach") {
        attach(panels, name, given);
    } else if (command == "detach") {
        panels.erase(name);
    } else if (const auto answer = ask(panels.at(name), command, now)) {
        return *answer;
    } else {
        tell(panels.at(name), command, given, now);
    }
    return "null";
}

}  // namespace st7920::judge
