// SPDX-License-Identifier: MIT
#include "noise/corrupt.hpp"

#include <algorithm>
#include <bit>
#include <random>
#include <span>

namespace st7920::model {
namespace {

constexpr std::string_view corruption_names[] = {
    "framing",    "nibble",  "bus_width", "instruction_set", "graphics",   "display", "cursor",
    "entry_mode", "standby", "sleep",     "scroll",          "shift",      "address", "ddram",
    "cgram",      "gdram",   "icons",     "power_cycle",     "everything", "reverse"};
static_assert(std::size(corruption_names) == corruption_kinds);

class Noise {
public:
    Noise(State& state, Revision revision, std::uint64_t seed)
        : state_(state), modes_(state.modes), revision_(revision), random_(seed) {}

    void strike(Corruption kind) {
        switch (kind) {
            case Corruption::framing:
                lose_framing();
                break;
            case Corruption::nibble:
                lose_nibble();
                break;
            case Corruption::bus_width:
                flip(modes_.eight_bit);
                break;
            case Corruption::instruction_set:
                flip(modes_.extended);
                break;
            case Corruption::graphics:
                flip(modes_.graphics);
                break;
            case Corruption::display:
                flip(modes_.display);
                break;
            case Corruption::cursor:
                flip_some(modes_.cursor, modes_.blink);
                break;
            case Corruption::entry_mode:
                flip_some(modes_.increment, modes_.shift_on_write);
                break;
            case Corruption::standby:
                flip(modes_.standby);
                break;
            case Corruption::sleep:
                flip(revision_ == Revision::c2 ? modes_.sleep : modes_.standby);
                break;
            case Corruption::scroll:
                modes_.scroll ^= 1 + below(63);
                modes_.scroll_select = toss();
                break;
            case Corruption::shift:
                modes_.shift ^= 1 + below(15);
                break;
            case Corruption::address:
                lose_address();
                break;
            case Corruption::ddram:
                scramble(state_.ram.ddram);
                break;
            case Corruption::cgram:
                scramble(state_.ram.cgram);
                break;
            case Corruption::gdram:
                scramble(state_.ram.gdram);
                break;
            case Corruption::icons:
                scramble({&state_.ram.icons, 1});
                break;
            case Corruption::power_cycle:
                state_ = power_up_state(random_());
                break;
            case Corruption::everything:
                strike_everything();
                break;
            case Corruption::reverse:
                modes_.reversed ^= 1U << below(4);
                break;
        }
    }

private:
    // The standard distributions differ between libraries; the engine does not.
    unsigned below(unsigned limit) { return random_() % limit; }
    bool toss() { return below(2) != 0; }
    static void flip(bool& flag) { flag = !flag; }

    void flip_some(bool& first, bool& second) {
        const unsigned which = 1 + below(3);
        first ^= (which & 1) != 0;
        second ^= (which & 2) != 0;
    }

    void lose_framing() {
        Decoder& decoder = state_.decoder;
        decoder.phase = SerialPhase::payload;
        decoder.is_data = toss();
        decoder.count = 1 + below(15);
        // Five ones in a row would have been a sync, so bits 4, 9 and 14 stay clear.
        decoder.bits = below(1U << decoder.count) & ~0x4210U;
        decoder.ones = std::countr_one(decoder.bits);
    }

    void lose_nibble() {
        Decoder& decoder = state_.decoder;
        flip(decoder.low_nibble_next);
        decoder.latch = below(256);
        decoder.is_data = toss();
    }

    void lose_address() {
        Counter& counter = state_.counter;
        const Memory last = revision_ == Revision::c2 ? Memory::icons : Memory::gdram;
        counter.memory = static_cast<Memory>(below(static_cast<unsigned>(last) + 1));
        counter.address = (counter.address + 1 + below(15)) % 16;
        if (counter.memory != Memory::gdram && counter.memory != Memory::icons) {
            counter.address += 16 * below(4);
        }
        counter.row = below(64);
        counter.pending_row = below(64);
        counter.low_byte_next = toss();
        counter.x_next = toss();
    }

    void scramble(std::span<Line> lines) {
        for (Line& line : lines) {
            std::ranges::generate(line, [&] { return below(0x10000); });
        }
    }

    // All RAM, and each other kind with even odds, so that every combination comes up.
    void strike_everything() {
        for (int number = 0; number <= static_cast<int>(Corruption::icons); ++number) {
            const auto kind = static_cast<Corruption>(number);
            if (kind >= Corruption::ddram || toss()) {
                strike(kind);
            }
        }
    }

    State& state_;
    Modes& modes_;
    Revision revision_;
    std::mt19937_64 random_;
};

}  // namespace

std::string_view name(Corruption kind) {
    return corruption_names[static_cast<int>(kind)];
}

std::optional<Corruption> corruption_named(std::string_view name) {
    const auto* found = std::ranges::find(corruption_names, name);
    if (found == std::end(corruption_names)) {
        return std::nullopt;
    }
    return static_cast<Corruption>(found - corruption_names);
}

void corrupt(State& state, Revision revision, Corruption kind, std::uint64_t seed) {
    Noise(state, revision, seed).strike(kind);
}

void corrupt(Chip& chip, Corruption kind, std::uint64_t seed, Nanoseconds time) {
    State state = chip.state();
    corrupt(state, chip.config().revision, kind, seed);
    chip.restore(state, time);
}

}  // namespace st7920::model
