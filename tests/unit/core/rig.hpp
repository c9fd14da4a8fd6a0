// SPDX-License-Identifier: MIT
// The core wired to the model, and used as the module uses it.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <vector>

#include "model/chip.hpp"
#include "wire.hpp"

namespace st7920::test {

enum class Bus {
    serial,
    serial_tied,  // chip select is tied high
    parallel8,
    parallel4,
    polled8,  // R/W is wired
    polled4,
};

inline constexpr Bus all_buses[] = {Bus::serial,    Bus::serial_tied, Bus::parallel8,
                                    Bus::parallel4, Bus::polled8,     Bus::polled4};

struct Board {
    model::Panel panel{};
    Bus bus = Bus::serial;
    model::Revision revision = model::Revision::v4;
    model::Rom rom = model::Rom::gb;
    u16 rotation = 0;
    bool unwired_high = true;  // DB0-DB3 of a 4-bit bus
    model::ReverseToggle reverse_toggle = model::ReverseToggle::per_line;
};

std::ostream& operator<<(std::ostream& out, const Board& board);

// Every size on every bus with both revisions, the ROMs and unwired levels taking turns.
std::vector<Board> all_boards();

// A plan's instructions in hexadecimal, with a dot for each data byte.
std::string listing(const st7920_plan& plan);

// The wanted state alone: a screen, and what its panel has besides.
struct Screen : st7920_screen {
    explicit Screen(const Board& board = {});

    template <typename Argument>
    int request(unsigned command, Argument&& argument) {
        return st7920_request(&panel, this, command, &argument);
    }
    int set_text(int row, int column, std::string_view codes);
    // Sets the ST7920_MODE_* `mask`, which names one field of a single byte.
    int set_mode(u32 mask, u8 st7920_modes::*field, u8 value);
    int set_dot(int x, int y);
    unsigned write(std::string_view bytes);
    // The codes of one row of the map, without trailing spaces.
    std::string row(int number);

    bool operator==(const Screen& other) const;

    st7920_panel panel{};
    st7920_terminal terminal{};
};

class Rig {
public:
    // The chip is powered and ready, but has been sent nothing.
    explicit Rig(const Board& board = {});
    Rig(const Rig&) = delete;
    Rig& operator=(const Rig&) = delete;

    void set_timing(const st7920_timing& timing);
    void reset();
    // Sends what the screen has changed. After a failure `sent` is ready for another try.
    int update(std::optional<Fault> fault = std::nullopt);
    // One slice of the repair, for a screen that has not changed since the last update.
    int repair_slice(std::optional<Fault> fault = std::nullopt);

    // The first way in which the chip's RAM and modes are not those of the last update, if any.
    // A hidden line that is out of view and should be blank may hold anything.
    std::string_view difference() const;
    // Updates, and requires the right RAM, modes and glass, with no breach since the last call.
    testing::AssertionResult settles();

    const Board board;
    model::Nanoseconds now = 0;
    model::Chip chip;
    std::optional<SerialWire> serial;
    std::optional<ParallelWire> parallel;

    Screen screen;
    st7920_image image{};
    st7920_sent sent{};
    st7920_plan plan{};
    bool reverse_in_doubt = false;  // as st7920_plan_failed() has said since the last reset

private:
    int send_plan(std::optional<Fault> fault);

    model::State wanted_;  // `image`, in the model's terms
};

}  // namespace st7920::test
