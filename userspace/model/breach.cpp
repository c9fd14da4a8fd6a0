// SPDX-License-Identifier: MIT
#include "model/breach.hpp"

namespace st7920::model {

std::string_view name(BreachKind kind) {
    switch (kind) {
        case BreachKind::too_fast:
            return "too_fast";
        case BreachKind::busy:
            return "busy";
        case BreachKind::init_wait:
            return "init_wait";
        case BreachKind::reset_pulse:
            return "reset_pulse";
        case BreachKind::pin_timing:
            return "pin_timing";
        case BreachKind::not_running:
            return "not_running";
        case BreachKind::framing:
            return "framing";
        case BreachKind::deselected:
            return "deselected";
        case BreachKind::contention:
            return "contention";
        case BreachKind::undefined_bits:
            return "undefined_bits";
        case BreachKind::wrong_instruction_set:
            return "wrong_instruction_set";
        case BreachKind::function_set:
            return "function_set";
        case BreachKind::bad_address:
            return "bad_address";
        case BreachKind::lone_byte:
            return "lone_byte";
        case BreachKind::bad_character:
            return "bad_character";
        case BreachKind::unknown_behaviour:
            return "unknown_behaviour";
        case BreachKind::garbage_visible:
            return "garbage_visible";
    }
    return "";
}

std::string to_string(const Breach& breach) {
    return fmt::format("{:.3f} ms: {}: {}", static_cast<double>(breach.time) / millisecond,
                       name(breach.kind), breach.message);
}

}  // namespace st7920::model
