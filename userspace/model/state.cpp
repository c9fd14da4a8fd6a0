// SPDX-License-Identifier: MIT
#include "model/state.hpp"

#include <algorithm>
#include <random>
#include <stdexcept>
#include <type_traits>

namespace st7920::model {
namespace {

constexpr std::array<std::uint8_t, 4> saved_magic = {'S', 'T', 'M', 1};

// Calls visit(field, largest valid value) for every field, in the order in which they are saved.
template <typename AnyState, typename Visitor>
void for_each_field(AnyState& state, Visitor visit) {
    const auto words = [&](auto& line) {
        for (auto& word : line) {
            visit(word, 0xFFFF);
        }
    };
    const auto flags = [&](auto&... flag) { (visit(flag, 1), ...); };

    std::ranges::for_each(state.ram.ddram, words);
    std::ranges::for_each(state.ram.cgram, words);
    std::ranges::for_each(state.ram.gdram, words);
    words(state.ram.icons);
    words(state.unwritten.ddram);
    words(state.unwritten.cgram);
    words(state.unwritten.gdram);
    visit(state.unwritten.icons, 0xFFFF);

    auto& modes = state.modes;
    flags(modes.eight_bit, modes.extended, modes.graphics, modes.display, modes.cursor, modes.blink,
          modes.increment, modes.shift_on_write, modes.scroll_select, modes.standby, modes.sleep);
    visit(modes.scroll, 63);
    visit(modes.shift, 15);
    visit(modes.reversed, 15);

    auto& counter = state.counter;
    visit(counter.memory, static_cast<unsigned>(Memory::icons));
    visit(counter.address, 63);
    visit(counter.row, 63);
    visit(counter.pending_row, 63);
    visit(counter.data_register, 0xFF);
    flags(counter.low_byte_next, counter.x_next, counter.reading);

    auto& decoder = state.decoder;
    visit(decoder.phase, static_cast<unsigned>(SerialPhase::payload));
    visit(decoder.ones, 4);
    visit(decoder.count, 15);
    visit(decoder.bits, 0xFFFF);
    visit(decoder.latch, 0xFF);
    flags(decoder.is_data, decoder.is_read, decoder.low_nibble_next);

    flags(state.seen_function_set, state.seen_clear);
}

}  // namespace

State power_up_state(std::uint64_t seed) {
    std::mt19937_64 random(seed);
    const auto scramble = [&](Line& line) {
        std::ranges::generate(line, [&] { return static_cast<std::uint16_t>(random()); });
    };

    State state;
    std::ranges::for_each(state.ram.ddram, scramble);
    std::ranges::for_each(state.ram.cgram, scramble);
    std::ranges::for_each(state.ram.gdram, scramble);
    scramble(state.ram.icons);
    state.unwritten.ddram.fill(0xFFFF);
    state.unwritten.cgram.fill(0xFFFF);
    state.unwritten.gdram.fill(0xFFFF);
    state.unwritten.icons = 0xFFFF;
    return state;
}

void blank_unwritten_text(State& state) {
    const Counter& counter = state.counter;
    for (unsigned address = 0; address < 64; ++address) {
        if (((state.unwritten.ddram[address / 16] >> (address % 16)) & 1) == 0) {
            continue;
        }
        const bool half_written =
            counter.memory == Memory::ddram && counter.address == address && counter.low_byte_next;
        std::uint16_t& word = word_at(state.ram, Memory::ddram, address, 0);
        word = half_written ? (word & 0xFF00) | ' ' : 0x2020;
    }
}

std::uint16_t& word_at(Ram& ram, Memory memory, unsigned address, unsigned row) {
    const unsigned line = address / 16 % 4;
    const unsigned word = address % 16;
    switch (memory) {
        case Memory::ddram:
            return ram.ddram[line][word];
        case Memory::cgram:
            return ram.cgram[line][word];
        case Memory::gdram:
            return ram.gdram[row % 64][word];
        case Memory::icons:
            return ram.icons[word];
        case Memory::none:
            break;
    }
    throw std::invalid_argument("no RAM is selected");
}

std::vector<std::uint8_t> save(const State& state) {
    std::vector<std::uint8_t> bytes(saved_magic.begin(), saved_magic.end());
    for_each_field(state, [&](const auto& field, unsigned) {
        for (std::size_t i = 0; i < sizeof field; ++i) {
            bytes.push_back(static_cast<std::uint8_t>(static_cast<unsigned>(field) >> (8 * i)));
        }
    });
    return bytes;
}

State load(std::span<const std::uint8_t> bytes) {
    State state;
    if (bytes.size() != save(state).size() ||
        !std::ranges::equal(bytes.first(saved_magic.size()), saved_magic)) {
        throw std::invalid_argument("not a saved chip state of this version");
    }
    std::size_t next = saved_magic.size();
    for_each_field(state, [&](auto& field, unsigned largest) {
        unsigned value = 0;
        for (std::size_t i = 0; i < sizeof field; ++i) {
            value |= unsigned{bytes[next++]} << (8 * i);
        }
        if (value > largest) {
            throw std::invalid_argument("the saved chip state is damaged");
        }
        field = static_cast<std::remove_reference_t<decltype(field)>>(value);
    });
    return state;
}

}  // namespace st7920::model
