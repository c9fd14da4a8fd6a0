// SPDX-License-Identifier: MIT
#include "changes.hpp"

namespace st7920::test {
namespace {

TEST(Parallel, AnyTimingKeepsEveryGapAndPinTime) {
    Random random(12);
    for (int round = 0; round < 40; ++round) {
        Rig rig({.bus = all_buses[2 + round % 4]});
        rig.set_timing(random_timing(random));
        for (int step = 0; step < 10; ++step) {
            change_something(rig.screen, random);
            st7920_forget_slice(&rig.sent);
            ASSERT_TRUE(rig.settles()) << "round " << round;
        }
    }
}

TEST(Parallel, OnlyAWiredReadLineIsUsed) {
    for (const Bus bus : {Bus::parallel8, Bus::parallel4, Bus::polled8, Bus::polled4}) {
        Rig rig({.bus = bus});
        ASSERT_TRUE(rig.settles());
        EXPECT_EQ(rig.chip.traffic().status_reads != 0, rig.chip.config().host_polls) << rig.board;
    }
}

TEST(Parallel, AStuckBusyFlagTimesOutAndLosesNoUpdate) {
    for (const Bus bus : {Bus::polled8, Bus::polled4}) {
        Rig rig({.bus = bus});
        ASSERT_TRUE(rig.settles());
        rig.screen.write("Hello");
        rig.chip.set_busy_flag_stuck(true);
        const model::Nanoseconds start = rig.now;
        EXPECT_EQ(rig.update(), -ETIMEDOUT);
        EXPECT_LT(rig.now - start, 50 * model::millisecond);
        EXPECT_EQ(rig.update(), -ETIMEDOUT);
        rig.chip.set_busy_flag_stuck(false);
        EXPECT_EQ(rig.update(), 0);
        // With RE and G both in doubt, no Function Set is sure to change only one of them.
        for (const model::Breach& breach : rig.chip.breaches().take()) {
            EXPECT_EQ(breach.kind, model::BreachKind::function_set) << to_string(breach);
        }
        EXPECT_TRUE(rig.settles());
    }
}

TEST(Parallel, ReadsTheAddressCounter) {
    for (const Bus bus : {Bus::polled8, Bus::polled4}) {
        Rig rig({.bus = bus});
        rig.screen.write("\x1B[Lx6y3;\x1B[LC");
        ASSERT_TRUE(rig.settles());
        EXPECT_EQ(st7920_parallel_read_address(&rig.parallel.value()), 0x1B);
        EXPECT_TRUE(rig.settles());
    }
}

}  // namespace
}  // namespace st7920::test
