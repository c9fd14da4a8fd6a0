// SPDX-License-Identifier: MIT
#include <algorithm>

#include "changes.hpp"

namespace st7920::test {
namespace {

st7920_serial_limits random_limits(Random& random) {
    constexpr u32 ceilings[] = {20'000, 100'000, 400'000, 600'000, 800'000, 1'000'000, 50'000'000};
    constexpr u32 floors[] = {0, 0, 3'800, 100'000, 250'000, 1'000'000};
    constexpr u32 sizes[] = {ST7920_SERIAL_OP_BYTES, 4, 5, 32, 64, 4096, 4096, ~0U};
    const u32 max_hz = random.one_in(4) ? random.between(50'000, 2'000'000) : random.pick(ceilings);
    return {std::min(random.pick(floors), max_hz), max_hz, random.pick(sizes), random.pick(sizes)};
}

TEST(Serial, AnyTimingOnAnyControllerKeepsEveryGapAndLimit) {
    Random random(11);
    for (int round = 0; round < 300; ++round) {
        Rig rig({.bus = random.one_in(2) ? Bus::serial : Bus::serial_tied});
        SerialWire& wire = rig.serial.value();
        wire.limits = random_limits(random);
        wire.clocks_per_byte = random.one_in(4) ? 9 : 8;
        wire.base_hz = random.one_in(4) ? 125'000'000 : 0;
        wire.fixed_hz = round % 4 == 3 ? 1'600'000 : 0;
        rig.set_timing(random_timing(random));
        const st7920_timing& timing = rig.screen.panel.timing;
        SCOPED_TRACE(fmt::format("round {}: gaps {} {} {}, {}-{} Hz, {} and {} bytes", round,
                                 timing.byte_ns, timing.switch_ns, timing.mode_ns,
                                 wire.limits.min_hz, wire.limits.max_hz, wire.limits.max_transfer,
                                 wire.limits.max_message));
        for (int step = 0; step < 10; ++step) {
            change_something(rig.screen, random);
            st7920_forget_slice(&rig.sent);
            ASSERT_TRUE(rig.settles());
        }
    }
}

TEST(Serial, AChipInAnyStateCanBeInitialisedAgain) {
    Random random(12);
    Rig rig;
    for (int step = 0; step < 100; ++step) {
        change_something(rig.screen, random);
        ASSERT_TRUE(rig.settles());
        st7920_forget_initialisation(&rig.sent);
        ASSERT_EQ(rig.update(), 0);
        // A driver that does not know the modes cannot promise to change them one at a time.
        for (const model::Breach& breach : rig.chip.breaches().take()) {
            ASSERT_EQ(breach.kind, model::BreachKind::function_set) << to_string(breach);
        }
        ASSERT_EQ(rig.difference(), "");
    }
}

TEST(Serial, FramesNibblesBehindOneSyncByteForEachKind) {
    st7920_plan plan{};
    plan.ops[plan.count++] = {ST7920_OP_ADDRESS, 0x95};
    plan.ops[plan.count++] = {ST7920_OP_DATA, 'H'};
    plan.ops[plan.count++] = {ST7920_OP_DATA, 'i'};
    const Screen screen;
    const st7920_serial_limits limits{0, 800'000, 4096, 4096};
    st7920_serial_message message{};
    EXPECT_EQ(st7920_serial_frame(&message, &plan, 0, &screen.panel.timing, &limits), 3);
    EXPECT_EQ(std::vector<u8>(message.bytes, message.bytes + message.length),
              (std::vector<u8>{0xF8, 0x90, 0x50, 0xFA, 0x40, 0x80, 0x60, 0x90}));
}

// This is the sum of the clocks and delays that the framer asks for, not a measurement.
TEST(Serial, AFullFrameLeavesTheWireHardlyIdle) {
    const std::pair<u32, model::Nanoseconds> targets[] = {{ST7920_TIMING_STANDARD, 33'500'000},
                                                          {ST7920_TIMING_FAST, 24'500'000}};
    for (const auto& [profile, target] : targets) {
        Rig rig;
        SerialWire& wire = rig.serial.value();
        rig.set_timing(make_timing(profile));
        ASSERT_TRUE(rig.settles());
        const model::Nanoseconds start = rig.now;
        wire.transfers = 0;
        std::fill_n(rig.screen.framebuffer, 32 * 16, 0x5555);
        ASSERT_TRUE(rig.settles());
        EXPECT_LT(rig.now - start, target);
        EXPECT_LE(wire.transfers, 2 * 32 + 2) << "two for each line, and two to begin";
    }
}

TEST(Serial, ShortRunsStayAtOneClock) {
    // A pixel, a console character and a cell of 8x16
    const std::pair<int, unsigned> targets[] = {{1, 1}, {8, 2}, {16, 3}};
    for (const auto& [rows, transfers] : targets) {
        Rig rig;
        ASSERT_TRUE(rig.settles());
        for (int y = 0; y < rows; ++y) {
            rig.screen.framebuffer[16 * y + 3] = 0xFF00;
        }
        SerialWire& wire = rig.serial.value();
        wire.transfers = 0;
        ASSERT_TRUE(rig.settles());
        EXPECT_EQ(wire.transfers, transfers) << rows << " rows";
    }
}

}  // namespace
}  // namespace st7920::test
