// SPDX-License-Identifier: MIT
// What a state looks like on a panel.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "model/config.hpp"
#include "model/rom_font.hpp"
#include "model/state.hpp"

namespace st7920::model {

// The dots of a panel; true is on.
class Glass {
public:
    explicit Glass(Panel panel = {});
    // From the layout of packed(). Throws std::invalid_argument if the size is wrong.
    Glass(Panel panel, std::span<const std::uint8_t> packed);

    int width() const { return panel_.width; }
    int height() const { return panel_.height; }

    bool dot(int x, int y) const { return (word(x / 16, y) & (0x8000U >> (x % 16))) != 0; }
    void set_dot(int x, int y, bool on);
    // Dots 16 * column to 16 * column + 15, the leftmost in the top bit.
    std::uint16_t word(int column, int y) const { return words_[index(column, y)]; }
    void set_word(int column, int y, std::uint16_t dots) { words_[index(column, y)] = dots; }

    int dots_on() const;
    // Rows of width / 8 bytes, the leftmost dot in the top bit: the body of a binary PBM.
    std::vector<std::uint8_t> packed() const;
    // A line of '#' and '.' for each row.
    std::string to_text() const;

    bool operator==(const Glass&) const = default;

private:
    int index(int column, int y) const { return y * (panel_.width / 16) + column; }

    Panel panel_;
    std::array<std::uint16_t, 512> words_{};
};

// How to look at the glass.
struct View {
    bool blink_phase = false;    // the half of the period in which a blinking cell is inverted
    bool show_cursor = true;     // false leaves out both cursor and blink
    const Font* font = nullptr;  // stand_in_font() if null
};

Glass render(const State& state, const Config& config, const View& view = {});

// The 240 dots of the older revision's icon row, which is not part of the dot matrix.
using IconRow = std::array<std::uint16_t, 15>;
IconRow render_icons(const State& state, const Config& config);

// The RAMs whose power-up garbage reaches the glass or the icon row.
struct Garbage {
    bool ddram = false;
    bool cgram = false;
    bool gdram = false;
    bool icons = false;
};
Garbage visible_garbage(const State& state, const Config& config);

}  // namespace st7920::model
