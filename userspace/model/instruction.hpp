// SPDX-License-Identifier: MIT
// What a chip byte means, which depends on the state it meets.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "model/config.hpp"
#include "model/state.hpp"

namespace st7920::model {

enum class Operation : std::uint8_t {
    write_data,
    read_data,
    function_set,
    undefined,
    // Basic set
    clear,
    home,
    entry_mode,
    display_control,
    move_cursor,
    shift_display,
    cgram_address,
    ddram_address,
    // Extended set
    standby,
    scroll_select,
    reverse,
    sleep,
    scroll_address,
    icon_address,
    gdram_y,
    gdram_x,
};

// How an instruction reached the chip.
enum class Arrival : std::uint8_t {
    serial,
    parallel,
    lone_nibble,  // in 8-bit mode on 4-bit wiring, so the host did not choose bits 0-3
};

Operation decode(std::uint8_t instruction, const State& state, Revision revision);

constexpr bool is_data(Operation operation) {
    return operation == Operation::write_data || operation == Operation::read_data;
}

constexpr bool sets_ram_address(Operation operation) {
    return operation == Operation::cgram_address || operation == Operation::ddram_address ||
           operation == Operation::icon_address || operation == Operation::gdram_y ||
           operation == Operation::gdram_x;
}

// One chip byte, as the chip understood it.
struct Step {
    Nanoseconds time;
    Operation operation;
    std::uint8_t value;
    Counter counter;  // before the step
};

std::string_view name(Memory memory);
// "Display Control"
std::string_view mnemonic(Operation operation);
// "Display Control D=1 C=0 B=0", "Write DDRAM 0x10 high 'A'"
std::string describe(const Step& step);

}  // namespace st7920::model
