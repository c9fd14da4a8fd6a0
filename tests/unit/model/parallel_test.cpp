// SPDX-License-Identifier: MIT
#include "model/parallel.hpp"

#include "support.hpp"

namespace st7920::model {
namespace {

// A host that leaves a millisecond between cycles.
struct SlowHost {
    explicit SlowHost(DataLines lines, bool unwired_high = true)
        : chip(blank_chip({.host_polls = true, .unwired_high = unwired_high})), port(chip, lines) {}

    void write(bool rs, std::initializer_list<std::uint8_t> cycles) {
        for (const std::uint8_t levels : cycles) {
            port.write_cycle(rs, levels, now += millisecond);
        }
    }
    int read(bool rs) { return port.read_cycle(rs, now += millisecond); }

    Chip chip;
    ParallelPort port;
    Nanoseconds now = 0;
};

TEST(Parallel, EightBitWritesAndReads) {
    SlowHost host(DataLines::eight_bit);
    host.write(false, {0x93});
    host.write(true, {'H', 'i'});
    EXPECT_EQ(host.port.read_cycle(false, host.now + 2 * microsecond), 0x94);
    EXPECT_EQ(host.read(false), 0x14);
    host.write(false, {0x93});
    host.read(true);
    EXPECT_EQ(host.read(true), 'H');
    EXPECT_EQ(host.read(true), 'i');
    EXPECT_EQ(breaches(host.chip), "");
}

TEST(Parallel, FourBitWritesAndReadsHighNibbleFirst) {
    SlowHost host(DataLines::four_bit);
    host.write(false, {0x20, 0x90, 0x30});
    host.write(true, {0x40, 0x80, 0x60, 0x90});
    EXPECT_EQ(host.chip.state().ram.ddram[1][3], 'H' << 8 | 'i');
    EXPECT_EQ(host.read(false), 0x10);
    EXPECT_EQ(host.read(false), 0x40);
    EXPECT_EQ(breaches(host.chip), "");
}

// 4-bit wiring, with DB0-DB3 high or low.
class Unwired : public testing::TestWithParam<bool> {
protected:
    void start_with(const Modes& start) {
        State state = blank_chip().state();
        state.modes = start;
        state.ram.gdram[0][0] = 0xFFFF;
        host.chip.restore(state);
    }

    bool high = GetParam();
    SlowHost host{DataLines::four_bit, high};
    const Modes& modes = host.chip.state().modes;
};

INSTANTIATE_TEST_SUITE_P(Parallel, Unwired, testing::Bool(),
                         [](const auto& level) { return level.param ? "high" : "low"; });

TEST_P(Unwired, LinesGiveTheLowBitsWhateverTheHostMeant) {
    host.write(false, {0x95});
    EXPECT_EQ(host.chip.state().counter.address, high ? 0x1F : 0x10);
    EXPECT_EQ(breaches(host.chip), "undefined_bits");
}

TEST_P(Unwired, ALoneThreeTakesTheirLevelsAndALoneTwoOnlyTheWidth) {
    for (const bool extended : {false, true}) {
        for (const bool graphics : {false, true}) {
            Modes start{.extended = extended, .graphics = graphics, .display = true};
            start_with(start);
            host.write(false, {0x30});
            EXPECT_EQ(modes,
                      (Modes{.extended = high, .graphics = high || graphics, .display = true}));
            EXPECT_EQ(host.chip.glass().dots_on(), high || graphics ? 16 : 0);

            start_with(start);
            host.write(false, {0x20});
            start.eight_bit = false;
            EXPECT_EQ(modes, start);
            EXPECT_EQ(breaches(host.chip), "");
        }
    }
}

TEST_P(Unwired, TheDatasheetsInitialisationLeavesACleanTextScreen) {
    host.chip.restore(power_up_state(1));
    host.write(false, {0x20, 0x20, 0x00, 0x00, 0xC0, 0x00, 0x10});
    EXPECT_EQ(modes, (Modes{.eight_bit = false, .display = true}));
    EXPECT_EQ(host.chip.glass().dots_on(), 0);
    EXPECT_EQ(breaches(host.chip), "garbage_visible") << "it sends Display On before Clear";
}

TEST_P(Unwired, ThreeThreesAndATwoRegainNibbleAlignment) {
    for (int cycles_before = 0; cycles_before < 3; ++cycles_before) {
        start_with({.display = true});
        for (int i = 0; i < cycles_before; ++i) {
            host.write(false, {0x20});
        }
        host.write(false, {0x30, 0x30, 0x30, 0x20, 0x20, 0x40, 0x20, 0x00, 0x90, 0x50});
        EXPECT_EQ(modes, (Modes{.eight_bit = false, .display = true}));
        EXPECT_EQ(host.chip.state().counter.address, 0x15);
        EXPECT_EQ(breaches(host.chip), "");
    }
}

TEST_P(Unwired, RegainingAlignmentChangesDotsOnlyByUncoveringGraphics) {
    for (const bool graphics : {false, true}) {
        start_with({.eight_bit = false, .graphics = graphics, .display = true});
        host.chip.watch_glass();
        host.write(false, {0x30, 0x30, 0x30, 0x20, 0x20});
        host.write(false, {static_cast<std::uint8_t>(graphics ? 0x60 : 0x40)});
        EXPECT_EQ(host.chip.glass_history().changes, high && !graphics ? 2 : 0);
        EXPECT_EQ(breaches(host.chip), "");
    }
}

TEST_P(Unwired, GarbageThatTheyUncoverIsABreachUnlessTheNextByteHidesIt) {
    host.chip.restore(power_up_state(1));
    host.write(false, {0x30, 0x30, 0x30, 0x20, 0x20, 0x40});
    EXPECT_EQ(breaches(host.chip), "");

    host.chip.restore(power_up_state(1));
    host.write(false, {0x30, 0x30, 0x30, 0x20, 0x20, 0x20});
    EXPECT_EQ(breaches(host.chip), high ? "unknown_behaviour garbage_visible" : "");
}

TEST(Parallel, AFunctionSetThatChangesWidthTakesNothingElse) {
    SlowHost host(DataLines::eight_bit);
    host.write(false, {0x24});
    EXPECT_EQ(host.chip.state().modes, (Modes{.eight_bit = false, .display = true}));
    EXPECT_EQ(breaches(host.chip), "function_set");
}

TEST(Parallel, UnwiredOrUndrivenLinesAreUndefined) {
    SlowHost narrow(DataLines::four_bit);
    narrow.write(false, {0x80});
    EXPECT_EQ(breaches(narrow.chip), "undefined_bits");

    SlowHost wide(DataLines::eight_bit);
    wide.port.set_pins({.enable = true, .data = 0x80, .driven = 0xFE}, 0);
    wide.port.set_pins({.data = 0x80, .driven = 0xFE}, microsecond);
    EXPECT_EQ(breaches(wide.chip), "undefined_bits");
}

TEST(Parallel, ReadingHalfOfTheStatusLosesAlignment) {
    SlowHost host(DataLines::four_bit);
    host.write(false, {0x20});
    host.read(false);
    host.write(false, {0x80});
    EXPECT_TRUE(breaches(host.chip).starts_with("framing"));
}

TEST(Parallel, EvenTheFirstNibbleMustWaitForTheBusyFlag) {
    SlowHost host(DataLines::four_bit);
    host.write(false, {0x20});
    host.port.write_cycle(false, 0x80, host.now + 10 * microsecond);
    EXPECT_EQ(breaches(host.chip), "busy");
}

TEST(Parallel, DrivingTheBusDuringAReadIsContention) {
    SlowHost host(DataLines::four_bit);
    host.port.set_pins({.rw = true, .driven = 0x0F}, 0);
    host.port.set_pins({.rw = true, .enable = true, .driven = 0x0F}, 100);
    EXPECT_EQ(breaches(host.chip), "");
    host.port.set_pins({.rw = true, .enable = true, .driven = 0x10}, 200);
    EXPECT_EQ(breaches(host.chip), "contention");
}

struct CycleTimes {
    bool read = false;
    Nanoseconds address_setup = 10, pulse = 160, data_setup = 40, data_hold = 20;
    Nanoseconds address_hold = 20, data_delay = 260, cycle = 1800;
};

std::string breaches_of_cycle(const CycleTimes& times) {
    Chip chip = blank_chip({});
    ParallelPort port(chip, DataLines::eight_bit);
    ParallelPins pins{.rs = true, .rw = times.read};
    pins.driven = times.read ? 0 : 0xFF;
    port.set_pins(pins, -times.address_setup);
    pins.enable = true;
    port.set_pins(pins, 0);
    if (times.read) {
        port.sample(times.data_delay);
    } else {
        pins.data = 'A';
        port.set_pins(pins, times.pulse - times.data_setup);
    }
    pins.enable = false;
    port.set_pins(pins, times.pulse);
    pins.data = 0;
    port.set_pins(pins, times.pulse + times.data_hold);
    pins.rs = false;
    port.set_pins(pins, times.pulse + times.address_hold);
    pins.enable = true;
    port.set_pins(pins, times.cycle);
    const auto& found = chip.breaches().kept();
    return found.empty() ? "" : found.front().message;
}

TEST(Parallel, EachPinTimeIsChecked) {
    EXPECT_EQ(breaches_of_cycle({}), "");
    EXPECT_EQ(breaches_of_cycle({.read = true, .pulse = 320}), "");
    const std::pair<CycleTimes, const char*> cases[] = {
        {{.address_setup = 9}, "RS and R/W setup was 9 ns, and needs 10 ns"},
        {{.pulse = 159}, "E pulse was 159 ns, and needs 160 ns"},
        {{.data_setup = 39}, "data setup was 39 ns, and needs 40 ns"},
        {{.data_hold = 19}, "data hold was 19 ns, and needs 20 ns"},
        {{.address_hold = 19}, "RS and R/W hold was 19 ns, and needs 20 ns"},
        {{.cycle = 1799}, "E cycle was 1799 ns, and needs 1800 ns"},
        {{.read = true, .pulse = 319}, "E pulse was 319 ns, and needs 320 ns"},
        {{.read = true, .pulse = 320, .data_delay = 259},
         "the wait for read data was 259 ns, and needs 260 ns"}};
    for (const auto& [times, message] : cases) {
        EXPECT_EQ(breaches_of_cycle(times), message);
    }
}

}  // namespace
}  // namespace st7920::model
