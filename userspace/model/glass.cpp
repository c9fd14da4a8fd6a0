// SPDX-License-Identifier: MIT
#include "model/glass.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace st7920::model {
namespace {

constexpr int driven_rows = 32;

// The RAM row, of 64, that one of the chip's 32 row drivers shows.
int scrolled_row(const Modes& modes, int driven_row) {
    return (driven_row + modes.scroll) % 64;
}

Glyph draw_half_width(std::uint8_t code, const Font& font) {
    return code < 0x02 || code == ' ' || code > 0x7F ? Glyph{} : font.half_width(code);
}

Glyph draw_character(std::uint16_t code, const Ram& ram, Rom rom, const Font& font) {
    if (names_cgram_glyph(code)) {
        return ram.cgram[cgram_glyph(code)];
    }
    if (code >= 0x8000) {
        return font.full_width(rom, code);
    }
    Glyph cell = draw_half_width(code >> 8, font);
    const Glyph right = draw_half_width(code & 0xFF, font);
    for (std::size_t row = 0; row < cell.size(); ++row) {
        cell[row] |= right[row] >> 8;
    }
    return cell;
}

// The text plane's 16x16 dots for one DDRAM word, with cursor, blink and reverse.
Glyph draw_cell(const State& state, int line, int word, Rom rom, const View& view) {
    const Modes& modes = state.modes;
    if (!modes.display) {
        return {};
    }
    const Font& font = view.font != nullptr ? *view.font : stand_in_font();
    Glyph cell = draw_character(state.ram.ddram[line][word], state.ram, rom, font);
    const bool has_cursor = view.show_cursor && state.counter.address == 16 * line + word;
    if (has_cursor && modes.cursor) {
        cell.back() = 0xFFFF;
    }
    const bool blinks = has_cursor && modes.blink && view.blink_phase;
    const bool reversed = ((modes.reversed >> line) & 1) != 0;
    if (blinks != reversed) {
        for (std::uint16_t& row : cell) {
            row = ~row;
        }
    }
    return cell;
}

bool shows_icons(const State& state, const Config& config) {
    return config.revision == Revision::c2 && state.modes.display && !state.modes.sleep;
}

// `words` has a bit for each word of the DDRAM line that is on the glass.
bool shows_unwritten_glyph(const State& state, int line, std::uint16_t words) {
    const unsigned written = words & ~state.unwritten.ddram[line];
    for (int word = 0; word < 16; ++word) {
        const std::uint16_t code = state.ram.ddram[line][word];
        if (names_cgram_glyph(code) && ((written >> word) & 1) != 0 &&
            state.unwritten.cgram[cgram_glyph(code)] != 0) {
            return true;
        }
    }
    return false;
}

}  // namespace

Glass::Glass(Panel panel) : panel_(panel) {
    validate(panel);
}

Glass::Glass(Panel panel, std::span<const std::uint8_t> packed) : Glass(panel) {
    if (std::ssize(packed) != width() * height() / 8) {
        throw std::invalid_argument("the picture is not the size of the panel");
    }
    for (std::size_t i = 0; i < packed.size() / 2; ++i) {
        words_[i] = packed[2 * i] << 8 | packed[2 * i + 1];
    }
}

void Glass::set_dot(int x, int y, bool on) {
    std::uint16_t& dots = words_[index(x / 16, y)];
    const unsigned mask = 0x8000U >> (x % 16);
    dots = on ? dots | mask : dots & ~mask;
}

int Glass::dots_on() const {
    int count = 0;
    for (const std::uint16_t dots : words_) {
        count += std::popcount(dots);
    }
    return count;
}

std::vector<std::uint8_t> Glass::packed() const {
    std::vector<std::uint8_t> bytes(width() * height() / 8);
    for (std::size_t i = 0; i < bytes.size() / 2; ++i) {
        bytes[2 * i] = words_[i] >> 8;
        bytes[2 * i + 1] = words_[i] & 0xFF;
    }
    return bytes;
}

std::string Glass::to_text() const {
    std::string text;
    for (int y = 0; y < height(); ++y) {
        for (int x = 0; x < width(); ++x) {
            text += dot(x, y) ? '#' : '.';
        }
        text += '\n';
    }
    return text;
}

Glass render(const State& state, const Config& config, const View& view) {
    const Modes& modes = state.modes;
    const Panel panel = config.panel;
    Glass glass(panel);
    if (modes.standby || modes.sleep) {
        return glass;
    }
    const int columns = panel.width / 16;
    for (int position = 0; position < panel.visible_words(); ++position) {
        const int word = (position + modes.shift) % 16;
        const int column = position % columns;
        const int top = position / columns * driven_rows;
        Glyph cell{};
        for (int y = 0; y < driven_rows; ++y) {
            const int row = scrolled_row(modes, y);
            if (y == 0 || row % 16 == 0) {
                cell = draw_cell(state, row / 16, word, config.rom, view);
            }
            const std::uint16_t graphics = modes.graphics ? state.ram.gdram[row][word] : 0;
            glass.set_word(column, top + y, cell[row % 16] ^ graphics);
        }
    }
    return glass;
}

IconRow render_icons(const State& state, const Config& config) {
    IconRow row{};
    if (shows_icons(state, config)) {
        std::copy_n(state.ram.icons.begin(), row.size(), row.begin());
    }
    return row;
}

Garbage visible_garbage(const State& state, const Config& config) {
    const Modes& modes = state.modes;
    Garbage shown{.icons = shows_icons(state, config) && (state.unwritten.icons & 0x7FFF) != 0};
    if (modes.standby || modes.sleep) {
        return shown;
    }
    const auto unshifted = static_cast<std::uint16_t>((1U << config.panel.visible_words()) - 1);
    const std::uint16_t words = std::rotl(unshifted, modes.shift);
    for (int y = 0; y < driven_rows; ++y) {
        const int row = scrolled_row(modes, y);
        shown.gdram |= modes.graphics && (state.unwritten.gdram[row] & words) != 0;
        if (modes.display && (y == 0 || row % 16 == 0)) {
            shown.ddram |= (state.unwritten.ddram[row / 16] & words) != 0;
            shown.cgram |= shows_unwritten_glyph(state, row / 16, words);
        }
    }
    return shown;
}

}  // namespace st7920::model
