// SPDX-License-Identifier: MIT
#include "rig.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace st7920::test {
namespace {

constexpr bool is_serial(Bus bus) {
    return bus == Bus::serial || bus == Bus::serial_tied;
}
constexpr bool is_narrow(Bus bus) {
    return bus == Bus::parallel4 || bus == Bus::polled4;
}
constexpr bool is_polled(Bus bus) {
    return bus == Bus::polled8 || bus == Bus::polled4;
}

model::Config chip_config(const Board& board) {
    return {.panel = board.panel,
            .revision = board.revision,
            .rom = board.rom,
            .reverse_toggle = board.reverse_toggle,
            .timing = is_serial(board.bus) ? model::Timing::standard() : model::Timing::datasheet(),
            .host_polls = is_polled(board.bus),
            .unwired_high = board.unwired_high,
            .breaches_kept = 200};
}

model::State to_model(const st7920_image& image) {
    model::State state;
    const auto copy = [&](auto& lines, unsigned first) {
        memcpy(&lines, &image.ram[first * ST7920_LINE_WORDS], sizeof lines);
    };
    copy(state.ram.ddram, ST7920_DDRAM_LINE);
    copy(state.ram.cgram, ST7920_CGRAM_LINE);
    copy(state.ram.icons, ST7920_ICON_LINE);
    copy(state.ram.gdram, ST7920_GDRAM_LINE);

    const st7920_registers& regs = image.regs;
    state.modes = {.graphics = regs.graphics != 0,
                   .display = (regs.display & ST7920_DISPLAY_ON) != 0,
                   .cursor = (regs.display & ST7920_DISPLAY_CURSOR) != 0,
                   .blink = (regs.display & ST7920_DISPLAY_BLINK) != 0,
                   .increment = (regs.entry & ST7920_ENTRY_MODE_INCREMENT) != 0,
                   .shift_on_write = (regs.entry & ST7920_ENTRY_MODE_SHIFT) != 0,
                   .standby = regs.standby != 0,
                   .sleep = regs.sleep != 0,
                   .scroll = regs.scroll,
                   .shift = regs.shift,
                   .reversed = regs.reverse};
    state.counter.address = regs.address;
    return state;
}

template <typename Lines>
bool same_words(const Lines& first, const Lines& second, std::size_t bytes = sizeof(Lines)) {
    return memcmp(&first, &second, bytes) == 0;
}

// Each of `wanted` supplies `height` of the 64 rows of dots.
template <typename Lines>
bool same_lines(const Lines& found, const Lines& wanted, unsigned height, unsigned scroll,
                u16 blank) {
    std::vector<bool> matters(wanted.size());
    for (unsigned y = 0; y < 32; ++y) {
        matters[y / height] = matters[(y + scroll) % 64 / height] = true;
    }
    for (std::size_t line = 0; line < wanted.size(); ++line) {
        if (!same_words(found[line], wanted[line]) &&
            (matters[line] || std::ranges::count(wanted[line], blank) != 16)) {
            return false;
        }
    }
    return true;
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const Board& board) {
    constexpr const char* buses[] = {"serial", "serial, CS tied", "8-bit",
                                     "4-bit",  "8-bit, polled",   "4-bit, polled"};
    return out << board.panel.width << 'x' << board.panel.height << ' '
               << (board.revision == model::Revision::c2 ? "c2" : "v4") << ' '
               << buses[static_cast<int>(board.bus)];
}

std::vector<Board> all_boards() {
    std::vector<Board> boards;
    for (const model::Panel panel : model::all_panels) {
        for (const Bus bus : all_buses) {
            for (const model::Revision revision : {model::Revision::v4, model::Revision::c2}) {
                boards.push_back({panel, bus, revision, static_cast<model::Rom>(boards.size() % 3),
                                  0, boards.size() % 5 < 2});
            }
        }
    }
    return boards;
}

std::string listing(const st7920_plan& plan) {
    std::string text;
    for (const st7920_op& op : std::span(plan.ops, plan.count)) {
        text += op.kind == ST7920_OP_DATA ? "." : fmt::format(" {:02X}", op.byte);
    }
    return text;
}

Screen::Screen(const Board& board) : st7920_screen{} {
    constexpr u8 roms[] = {ST7920_ROM_GB, ST7920_ROM_BIG5, ST7920_ROM_RAW};
    st7920_info described{};
    described.width = board.panel.width;
    described.height = board.panel.height;
    described.rotation = board.rotation;
    described.rom = roms[static_cast<int>(board.rom)];
    if (!is_serial(board.bus)) {
        described.bus = is_narrow(board.bus) ? ST7920_BUS_PARALLEL_4 : ST7920_BUS_PARALLEL_8;
    }
    if (board.revision == model::Revision::c2) {
        described.features = ST7920_FEATURE_ICONS | ST7920_FEATURE_SLEEP;
    }
    st7920_screen_init(this, &described);
    st7920_panel_init(&panel, &described);
    framebuffer_on = 1;
}

int Screen::set_text(int row, int column, std::string_view codes) {
    st7920_text text{};
    text.row = row;
    text.column = column;
    text.count = codes.size();
    std::ranges::copy(codes, text.codes);
    return request(ST7920_IOC_SET_TEXT, text);
}

int Screen::set_mode(u32 mask, u8 st7920_modes::*field, u8 value) {
    st7920_modes change{};
    change.mask = mask;
    change.*field = value;
    return request(ST7920_IOC_SET_MODES, change);
}

int Screen::set_dot(int x, int y) {
    return request(
        ST7920_IOC_SET_PIXELS,
        st7920_pixels{
            ST7920_PLANE_CANVAS, static_cast<u16>(x), static_cast<u16>(y), 1, 1, 0, {0x80}});
}

unsigned Screen::write(std::string_view bytes) {
    const auto* first = reinterpret_cast<const u8*>(bytes.data());
    st7920_guesser guesser = st7920_terminal_guesser(&terminal);
    st7920_guess_more(&guesser, this, first, bytes.size());
    terminal.guess = st7920_guess_result(&guesser, this);
    return st7920_terminal_write(&terminal, &panel, this, first, bytes.size());
}

std::string Screen::row(int number) {
    st7920_text text{};
    text.row = number;
    text.count = info.map_width / ST7920_CELL_WIDTH;
    EXPECT_EQ(request(ST7920_IOC_GET_TEXT, text), 0);
    const std::string cells(text.codes, text.codes + text.count);
    return cells.substr(0, cells.find_last_not_of(' ') + 1);
}

bool Screen::operator==(const Screen& other) const {
    return same_words<st7920_screen>(*this, other, offsetof(st7920_screen, awaits_frame) + 1) &&
           same_words(panel, other.panel, offsetof(st7920_panel, shared.codes));
}

Rig::Rig(const Board& board) : board(board), chip(chip_config(board)), screen(board) {
    if (is_serial(board.bus)) {
        serial.emplace(
            chip,
            board.bus == Bus::serial ? model::ChipSelect::driven : model::ChipSelect::tied_high,
            now);
    } else {
        parallel.emplace(
            chip, is_narrow(board.bus) ? model::DataLines::four_bit : model::DataLines::eight_bit,
            is_polled(board.bus), now);
    }
    now = ST7920_POWER_UP_MS * model::millisecond;
    st7920_sent_init(&sent, &screen.info);
}

void Rig::set_timing(const st7920_timing& timing) {
    EXPECT_EQ(screen.request(ST7920_IOC_SET_TIMING, st7920_timing(timing)), 0);
    const model::Timing custom{timing.byte_ns, timing.switch_ns, timing.mode_ns,
                               model::Timing::datasheet().clear_gap};
    chip.set_timing(model::Timing::named(st7920_timing_name(timing.profile)).value_or(custom));
}

void Rig::reset() {
    chip.set_reset(true, now);
    now += ST7920_RESET_PULSE_US * model::microsecond;
    chip.set_reset(false, now);
    now += ST7920_POWER_UP_MS * model::millisecond;
    st7920_sent_init(&sent, &screen.info);
    reverse_in_doubt = false;
}

int Rig::update(std::optional<Fault> fault) {
    st7920_screen_compose(&screen, &image);
    wanted_ = to_model(image);
    return send_plan(fault);
}

int Rig::repair_slice(std::optional<Fault> fault) {
    st7920_forget_slice(&sent);
    return send_plan(fault);
}

int Rig::send_plan(std::optional<Fault> fault) {
    st7920_plan_update(&plan, &sent, &image, &screen.panel.timing);
    const int error = serial ? serial->send(plan, screen.panel.timing, fault)
                             : parallel->send(plan, screen.panel.timing, fault);
    if (error != 0) {
        reverse_in_doubt |= st7920_plan_failed(&plan, &sent);
    }
    return error;
}

std::string_view Rig::difference() const {
    const model::State& state = chip.state();
    // A chip that rests is brought up to date when it wakes.
    if (wanted_.modes.standby || wanted_.modes.sleep) {
        const bool rests = state.modes.standby == wanted_.modes.standby &&
                           state.modes.sleep == wanted_.modes.sleep;
        return rests ? "" : "standby or sleep";
    }

    model::Modes modes = wanted_.modes;
    modes.eight_bit = !is_narrow(board.bus);
    modes.extended = sent.extended != 0;
    modes.scroll_select = sent.scroll_selected != 0;
    modes.reversed = state.modes.reversed;
    if (state.modes != modes) {
        return "modes";
    }
    const bool within_byte =
        serial ? state.decoder.count != 0 : !modes.eight_bit && state.decoder.low_nibble_next;
    if (within_byte || state.counter.x_next) {
        return "an unfinished instruction";
    }
    if ((modes.cursor || modes.blink) && state.counter.address != wanted_.counter.address) {
        return "cursor";
    }
    if (!same_lines(state.ram.ddram, wanted_.ram.ddram, 16, modes.scroll, 0x2020)) {
        return "DDRAM";
    }
    if (!same_words(state.ram.cgram, wanted_.ram.cgram)) {
        return "CGRAM";
    }
    if (!same_lines(state.ram.gdram, wanted_.ram.gdram, 1, modes.scroll, 0)) {
        return "GDRAM";
    }
    if (board.revision == model::Revision::c2 &&
        !same_words(state.ram.icons, wanted_.ram.icons, sizeof(model::IconRow))) {
        return "ICON RAM";
    }
    return state.modes.reversed == wanted_.modes.reversed ? "" : "reverse";
}

testing::AssertionResult Rig::settles() {
    const auto failure = [&] { return testing::AssertionFailure() << board << ": "; };
    if (const int error = update(); error != 0) {
        return failure() << "the bus returned " << error;
    }
    if (const auto breaches = chip.breaches().take(); !breaches.empty()) {
        return failure() << to_string(breaches.front());
    }
    if (!difference().empty()) {
        return failure() << "wrong " << difference();
    }
    if (chip.glass() != model::render(wanted_, chip.config()) ||
        chip.icons() != model::render_icons(wanted_, chip.config())) {
        return failure() << "wrong glass";
    }
    return testing::AssertionSuccess();
}

}  // namespace st7920::test
