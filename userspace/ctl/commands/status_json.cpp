// SPDX-License-Identifier: MIT
// nlohmann/json takes most of the memory that a compiler may have, so this file holds nothing else.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "commands/status_report.hpp"
#include "commands/wording.hpp"
#include "system/faults.hpp"

namespace st7920::ctl {
namespace {

using Json = nlohmann::ordered_json;

// One string of hex digits a row.
Json codes_json(const Display& display) {
    Json rows = Json::array();
    for (int row = 0; row < display.info().map_rows(); ++row) {
        std::string digits;
        for (const Cell& cell : display.cells(row)) {
            digits += fmt::format("{:02x}", cell.code);
        }
        rows.push_back(digits);
    }
    return rows;
}

// As the art that the glyph command takes.
Json glyphs_json(const Display& display) {
    Json glyphs = Json::array();
    for (int slot = 0; slot < glyph_slots; ++slot) {
        const Bitmap glyph = display.glyph(slot);
        std::vector<std::string> art(glyph_size);
        for (int y = 0; y < glyph_size; ++y) {
            for (int x = 0; x < glyph_size; ++x) {
                art[y] += glyph.get(x, y) ? '#' : '.';
            }
        }
        glyphs.push_back(art);
    }
    return glyphs;
}

Json panel_json(const Info& info) {
    Json panel;
    panel["width"] = info.size.width;
    panel["height"] = info.size.height;
    panel["rotation"] = info.rotation;
    panel["rows"] = info.rows();
    panel["columns"] = info.columns();
    panel["width_mm"] = info.millimetres.width;
    panel["height_mm"] = info.millimetres.height;
    panel["rom"] = name(info.rom);
    panel["revision"] = name(info.revision);
    panel["bus"] = name(info.bus);
    panel["max_hz"] = info.max_hz;
    panel["features"] = feature_words(info);
    return panel;
}

Json modes_json(const Modes& modes) {
    Json json;
    json["planes"] = plane_words(modes.planes);
    json["power"] = name(modes.power);
    json["backlight"] = modes.backlight;
    json["cursor"] = cursor_word(modes.cursor);
    json["row"] = modes.row;
    json["column"] = modes.column;
    json["entry"] = modes.entry.leftwards ? "left" : "right";
    json["entry_shift"] = modes.entry.shift_display;
    json["shift"] = modes.shift;
    json["scroll"] = modes.scroll;
    json["reverse"] = reversed_lines(modes);
    json["repair_ms"] = modes.repair_period.count();
    return json;
}

Json timing_json(const Timing& timing) {
    Json json;
    json["profile"] = name(timing.profile);
    json["byte_ns"] = timing.byte_gap.count();
    json["switch_ns"] = timing.switch_gap.count();
    json["mode_ns"] = timing.mode_gap.count();
    return json;
}

Json counters_json(const Status& status) {
    Json json;
    json["frames"] = status.frames;
    json["bytes"] = status.bytes;
    json["transfers"] = status.transfers;
    json["errors"] = status.errors;
    json["repairs"] = status.repairs;
    json["bus_ns"] = status.bus_time.count();
    return json;
}

}  // namespace

std::string status_as_json(const Display& display) {
    const Info& info = display.info();
    const Status status = display.status();
    Json json;
    json["device"] = display.spec();
    json["driver"] = name(info.driver);
    json["panel"] = panel_json(info);
    json["blanked"] = status.blanked;
    json["framebuffer_on"] = status.framebuffer_on;
    json["pending"] = status.pending;
    json["in_doubt"] = find_fault(display, Warning::Kind::reverse_in_doubt).has_value();
    json["error"] = status.error;
    const std::optional<int> holder = display.front_holder();
    json["front"] = holder ? Json(*holder) : Json();
    json["knob"] = display.has_knob();
    json["beeper"] = display.has_beeper();
    json["modes"] = modes_json(display.modes());
    json["modes"]["brightness"] = dimmed_to(display).value_or(display.modes().backlight ? 100 : 0);
    if (display.has_module_settings()) {
        json["modes"]["convert"] = name(display.conversion());
        json["modes"]["invert"] = display.inverted();
        json["modes"]["encoding"] = name(display.node_encoding());
    }
    json["timing"] = timing_json(display.timing());
    json["counters"] = counters_json(status);
    json["text"] = text_rows(display, info.rotation == 0 ? info.map_rows() : info.rows());
    json["codes"] = codes_json(display);
    json["glyphs"] = glyphs_json(display);
    json["icons"] = info.revision == Revision::c2 ? Json(display.icons()) : Json::array();
    // A file's name need not be UTF-8.
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace st7920::ctl
