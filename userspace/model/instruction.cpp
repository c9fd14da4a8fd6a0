// SPDX-License-Identifier: MIT
#include "model/instruction.hpp"

#include <fmt/core.h>

#include <bit>

namespace st7920::model {
namespace {

// In both sets the highest bit that is set names the instruction.
Operation decode_basic(std::uint8_t instruction) {
    switch (std::bit_floor(instruction)) {
        case 0x01:
            return Operation::clear;
        case 0x02:
            return Operation::home;
        case 0x04:
            return Operation::entry_mode;
        case 0x08:
            return Operation::display_control;
        case 0x10:
            return (instruction & 0x08) != 0 ? Operation::shift_display : Operation::move_cursor;
        case 0x20:
            return Operation::function_set;
        case 0x40:
            return Operation::cgram_address;
        case 0x80:
            return Operation::ddram_address;
        default:
            return Operation::undefined;
    }
}

Operation decode_extended(std::uint8_t instruction, const State& state, Revision revision) {
    const bool older = revision == Revision::c2;
    switch (std::bit_floor(instruction)) {
        case 0x01:
            return Operation::standby;
        case 0x02:
            return Operation::scroll_select;
        case 0x04:
            return Operation::reverse;
        case 0x08:
            return older ? Operation::sleep : Operation::display_control;
        case 0x20:
            return Operation::function_set;
        case 0x40:
            if (state.modes.scroll_select) {
                return Operation::scroll_address;
            }
            return older ? Operation::icon_address : Operation::undefined;
        case 0x80:
            return state.counter.x_next ? Operation::gdram_x : Operation::gdram_y;
        default:
            return Operation::undefined;
    }
}

std::string describe_access(const Step& step) {
    const Counter& counter = step.counter;
    if (counter.memory == Memory::none) {
        return "with no address";
    }
    const char* half = counter.low_byte_next ? "low" : "high";
    if (counter.memory == Memory::gdram) {
        return fmt::format("GDRAM Y={} X={} {}", counter.row, counter.address, half);
    }
    std::string text = fmt::format("{} 0x{:02X} {}", name(counter.memory), counter.address, half);
    if (counter.memory == Memory::ddram && step.value >= ' ' && step.value <= '~') {
        text += fmt::format(" '{}'", static_cast<char>(step.value));
    }
    return text;
}

std::string describe_operands(const Step& step) {
    const auto bit = [&](int number) { return (step.value >> number) & 1; };
    switch (step.operation) {
        case Operation::write_data:
        case Operation::read_data:
            return describe_access(step);
        case Operation::function_set:
            return fmt::format("DL={} RE={} G={}", bit(4), bit(2), bit(1));
        case Operation::entry_mode:
            return fmt::format("I/D={} S={}", bit(1), bit(0));
        case Operation::display_control:
            return fmt::format("D={} C={} B={}", bit(2), bit(1), bit(0));
        case Operation::move_cursor:
        case Operation::shift_display:
            return bit(2) != 0 ? "right" : "left";
        case Operation::cgram_address:
        case Operation::ddram_address:
        case Operation::icon_address:
            return fmt::format("0x{:02X}", step.value & 0x3F);
        case Operation::scroll_select:
            return fmt::format("SR={}", bit(0));
        case Operation::reverse:
            return fmt::format("line {}", step.value & 3);
        case Operation::sleep:
            return fmt::format("SL={}", bit(2));
        case Operation::scroll_address:
            return fmt::format("{}", step.value & 0x3F);
        case Operation::gdram_y:
            return fmt::format("Y={}", step.value & 0x7F);
        case Operation::gdram_x:
            return fmt::format("X={}", step.value & 0x7F);
        default:
            return "";
    }
}

}  // namespace

Operation decode(std::uint8_t instruction, const State& state, Revision revision) {
    return state.modes.extended ? decode_extended(instruction, state, revision)
                                : decode_basic(instruction);
}

std::string_view name(Memory memory) {
    switch (memory) {
        case Memory::ddram:
            return "DDRAM";
        case Memory::cgram:
            return "CGRAM";
        case Memory::gdram:
            return "GDRAM";
        case Memory::icons:
            return "ICON RAM";
        case Memory::none:
            break;
    }
    return "no RAM";
}

std::string_view mnemonic(Operation operation) {
    switch (operation) {
        case Operation::write_data:
            return "Write";
        case Operation::read_data:
            return "Read";
        case Operation::function_set:
            return "Function Set";
        case Operation::clear:
            return "Clear";
        case Operation::home:
            return "Home";
        case Operation::entry_mode:
            return "Entry Mode";
        case Operation::display_control:
            return "Display Control";
        case Operation::move_cursor:
            return "Move Cursor";
        case Operation::shift_display:
            return "Shift Display";
        case Operation::cgram_address:
            return "Set CGRAM Address";
        case Operation::ddram_address:
            return "Set DDRAM Address";
        case Operation::standby:
            return "Standby";
        case Operation::scroll_select:
            return "Scroll Select";
        case Operation::reverse:
            return "Reverse";
        case Operation::sleep:
            return "Sleep";
        case Operation::scroll_address:
            return "Set Scroll Address";
        case Operation::icon_address:
            return "Set ICON RAM Address";
        case Operation::gdram_y:
        case Operation::gdram_x:
            return "Set GDRAM Address";
        case Operation::undefined:
            break;
    }
    return "Undefined";
}

std::string describe(const Step& step) {
    const std::string operands = describe_operands(step);
    return fmt::format("{}{}{}", mnemonic(step.operation), operands.empty() ? "" : " ", operands);
}

}  // namespace st7920::model
