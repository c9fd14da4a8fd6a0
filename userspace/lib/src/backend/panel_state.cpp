// SPDX-License-Identifier: MIT
//
// A state file is "ST7920ST", a 32-bit version, the fields in the order of visit_fields(), the
// chip model if there is one, and a CRC-32 of all that. Numbers are little-endian. A real bus with
// faults has their status flags in the model's place, where earlier releases do not look.
// Likewise, how far a model is dimmed is in the top byte of its features, which they only carry.
//
// Users keep sim: files. To change the fields, raise the version and go on reading the old one.
#include "backend/panel_state.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include <st7920/error.hpp>

#include "backend/description.hpp"

namespace st7920 {
namespace {

constexpr std::array<std::uint8_t, 8> state_magic = {'S', 'T', '7', '9', '2', '0', 'S', 'T'};
constexpr u32 state_version = 1;
constexpr int dimming_shift = 24;

static_assert(sizeof(st7920_sent) == 2500, "visit_fields() must cover the sent state");

template <typename State, typename Features, typename Archive>
void visit_fields(State& state, Features&& features, Archive& archive) {
    auto& screen = state.panel.shared;
    auto& info = screen.info;
    archive(features, info.max_hz, info.width, info.height, info.rotation, info.rom, info.bus);
    auto& modes = screen.modes;
    archive(state.panel.repair_ms, modes.planes, modes.power, modes.backlight, modes.cursor,
            modes.row, modes.column, modes.entry, modes.shift, modes.scroll, modes.reverse);
    auto& timing = state.panel.timing;
    archive(timing.profile, timing.byte_ns, timing.switch_ns, timing.mode_ns);
    archive(screen.codes, screen.tags, screen.glyphs, screen.icons, screen.canvas);

    auto& sent = state.sent;
    auto& regs = sent.image.regs;
    archive(sent.image.ram, sent.unknown, sent.extended, sent.scroll_selected, sent.cold, sent.lost,
            sent.graphics_in_doubt, sent.next_slice);
    archive(regs.display, regs.entry, regs.address, regs.shift, regs.scroll, regs.reverse,
            regs.graphics, regs.standby, regs.sleep);

    auto& status = state.status;
    archive(status.error, status.frames, status.bytes, status.transfers, status.errors,
            status.bus_ns, status.repairs);
}

[[noreturn]] void throw_damaged() {
    throw_error("is damaged");
}

class FieldWriter {
public:
    explicit FieldWriter(std::vector<std::uint8_t>& bytes) : bytes_(bytes) {}

    template <typename... Fields>
    void operator()(const Fields&... fields) {
        (put(fields), ...);
    }

private:
    template <typename Field>
    void put(const Field& field) {
        if constexpr (std::is_array_v<Field>) {
            for (const auto element : field) {
                put(element);
            }
        } else {
            for (std::size_t byte = 0; byte < sizeof field; ++byte) {
                bytes_.push_back(field >> 8 * byte & 0xff);
            }
        }
    }

    std::vector<std::uint8_t>& bytes_;
};

class FieldReader {
public:
    explicit FieldReader(std::span<const std::uint8_t> bytes) : rest_(bytes) {}

    template <typename... Fields>
    void operator()(Fields&... fields) {
        (take(fields), ...);
    }

    [[nodiscard]] std::span<const std::uint8_t> rest() const { return rest_; }

private:
    template <typename Field>
    void take(Field& field) {
        if constexpr (std::is_array_v<Field>) {
            for (auto& element : field) {
                take(element);
            }
        } else {
            if (rest_.size() < sizeof field) {
                throw_damaged();
            }
            u64 value = 0;
            for (std::size_t byte = 0; byte < sizeof field; ++byte) {
                value |= u64{rest_[byte]} << 8 * byte;
            }
            field = value;
            rest_ = rest_.subspan(sizeof field);
        }
    }

    std::span<const std::uint8_t> rest_;
};

u32 checksum(std::span<const std::uint8_t> bytes) {
    return crc32_z(0, bytes.data(), bytes.size());
}

void check_panel(const st7920_info& info) {
    const bool serial = info.bus == ST7920_BUS_SERIAL;
    const bool can_read = (info.features & ST7920_FEATURE_READ) != 0;
    if (!st7920_width_valid(info.width) || !st7920_height_valid(info.width, info.height) ||
        !st7920_rotation_valid(info.rotation) || info.rom > ST7920_ROM_RAW ||
        info.bus > ST7920_BUS_PARALLEL_4 || (serial && (info.max_hz == 0 || can_read))) {
        throw_damaged();
    }
}

void check_sent(const st7920_sent& sent) {
    const auto below = [](u8 value, unsigned limit) {
        return value < limit || value == ST7920_UNKNOWN;
    };
    const st7920_registers& regs = sent.image.regs;
    const bool sound = below(regs.display, 8) && below(regs.entry, 4) &&
                       below(regs.address, ST7920_MAP_CELLS / 2) &&
                       below(regs.shift, ST7920_SHIFT_STEPS) &&
                       below(regs.scroll, ST7920_SCROLL_STEPS) &&
                       regs.reverse < 1U << ST7920_REVERSE_LINES && below(regs.graphics, 2) &&
                       below(regs.standby, 2) && below(regs.sleep, 2) && below(sent.extended, 2) &&
                       below(sent.scroll_selected, 2) && sent.next_slice <= ST7920_REPAIR_SLICES;
    const unsigned icon_words = st7920_line_words(&sent, ST7920_ICON_LINE);
    if (!sound || sent.unknown[ST7920_ICON_LINE] >> icon_words != 0) {
        throw_damaged();
    }
}

// Passes the wanted state through the ioctls' checks, since the core trusts whatever it holds.
void restore_panel(st7920_panel& panel, const st7920_panel& given) {
    st7920_screen& screen = panel.shared;
    const auto request = [&](unsigned command, auto argument) {
        if (st7920_request(&panel, &screen, command, &argument) != 0) {
            throw_damaged();
        }
        return argument;
    };
    st7920_screen stored = given.shared;
    stored.geo = screen.geo;
    stored.modes.mask = request(ST7920_IOC_GET_MODES, st7920_modes{}).mask;
    stored.modes.repair_ms = given.repair_ms;
    request(ST7920_IOC_SET_MODES, stored.modes);
    request(ST7920_IOC_SET_TIMING, given.timing);
    for (unsigned row = 0; row < st7920_map_rows(&screen.geo); ++row) {
        request(ST7920_IOC_SET_TEXT, text_of(stored, row, 0, st7920_map_columns(&screen.geo)));
    }
    std::copy(std::begin(stored.glyphs), std::end(stored.glyphs), screen.glyphs);
    std::copy(std::begin(stored.icons), std::end(stored.icons), screen.icons);
    std::copy(std::begin(stored.canvas), std::end(stored.canvas), screen.canvas);
}

}  // namespace

PanelState::PanelState(const st7920_info& info) {
    st7920_panel_init(&panel, &info);
    panel.shared.modes.planes = ST7920_PLANE_TEXT | ST7920_PLANE_CANVAS;
    st7920_sent_init(&sent, &panel.shared.info);
}

std::vector<std::uint8_t> encode_state(const PanelState& state) {
    std::vector<std::uint8_t> bytes(state_magic.begin(), state_magic.end());
    FieldWriter writer(bytes);
    writer(state_version);
    visit_fields(state,
                 state.panel.shared.info.features | (100U - state.brightness) << dimming_shift,
                 writer);
    if (state.chip) {
        const std::vector<std::uint8_t> chip = model::save(*state.chip);
        bytes.insert(bytes.end(), chip.begin(), chip.end());
    } else if (state.status.flags != 0) {
        writer(state.status.flags);
    }
    writer(checksum(bytes));
    return bytes;
}

PanelState decode_state(std::span<const std::uint8_t> bytes, bool with_chip) {
    u32 version = 0;
    u32 stored_checksum = 0;
    if (bytes.size() < state_magic.size() + sizeof version + sizeof stored_checksum ||
        !std::equal(state_magic.begin(), state_magic.end(), bytes.begin())) {
        throw_error("holds no ST7920 panel");
    }
    const auto checked = bytes.first(bytes.size() - sizeof stored_checksum);
    FieldReader reader(checked.subspan(state_magic.size()));
    reader(version);
    if (version > state_version) {
        throw_error(fmt::format("has format {} from a newer release, and this one reads up to {}",
                                version, state_version));
    }
    FieldReader(bytes.subspan(checked.size()))(stored_checksum);
    if (version == 0 || stored_checksum != checksum(checked)) {
        throw_damaged();
    }

    PanelState stored(default_panel());
    stored.panel.shared.info = {};
    u32 features = 0;
    visit_fields(stored, features, reader);
    stored.panel.shared.info.features = features & ((1U << dimming_shift) - 1);
    check_panel(stored.panel.shared.info);

    PanelState state(stored.panel.shared.info);
    restore_panel(state.panel, stored.panel);
    state.brightness = std::max(100 - static_cast<int>(features >> dimming_shift), 1);
    stored.sent.bus = state.sent.bus;
    stored.sent.has_icons = state.sent.has_icons;
    check_sent(stored.sent);
    state.sent = stored.sent;
    state.status = stored.status;
    if (!with_chip && !reader.rest().empty()) {
        reader(state.status.flags);
        state.status.flags &= ST7920_FAULTS;
    }
    try {
        state.chip = with_chip ? std::optional(model::load(reader.rest())) : std::nullopt;
    } catch (const std::invalid_argument&) {
        throw_error("holds no sound model of a chip");
    }
    return state;
}

}  // namespace st7920
