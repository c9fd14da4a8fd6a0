// SPDX-License-Identifier: MIT
#include <gtest/gtest.h>

#include <vector>

#include "core.hpp"

namespace st7920::test {
namespace {

struct RepairRun {
    unsigned slices = 0;
    u64 busy = 0;
};

// A caller that looks at every `step`th of 100,000 ticks, and needs `cost` of them for a slice.
RepairRun repair_for_a_while(u32 period, u64 cost, u64 step, unsigned most) {
    st7920_repair repair{};
    st7920_sent sent{};
    RepairRun run;
    for (u64 now = 0; now < 100'000; now += step) {
        if (st7920_repair_is_due(&repair, period, now)) {
            const unsigned count = st7920_repair_start(&repair, &sent, now, most);
            now += count * cost;
            st7920_repair_finish(&repair, now, count * cost);
            run = {run.slices + count, run.busy + count * cost};
        }
    }
    return run;
}

TEST(Update, TheRepairKeepsItsPeriodThoughItsCallerIsLate) {
    constexpr u32 period = 100 * ST7920_REPAIR_SLICES;
    EXPECT_NEAR(repair_for_a_while(period, 1, 7, 1).slices, 1000, 2);
    EXPECT_NEAR(repair_for_a_while(period, 1, 2000, ST7920_REPAIR_SLICES).slices, 1000, 40);
    EXPECT_NEAR(repair_for_a_while(period, 1, 2000, 1).slices, 50, 2);
    EXPECT_EQ(repair_for_a_while(0, 1, 7, 1).slices, 0);
}

TEST(Update, TheRepairTakesHalfOfASlowBus) {
    for (const unsigned most : {1, ST7920_REPAIR_SLICES}) {
        EXPECT_NEAR(repair_for_a_while(1000, 40, 1, most).busy, 50'000, 200);
    }
}

TEST(Update, ThePauseDoublesUpToASecond) {
    std::vector<u32> pauses = {st7920_retry_ms(0)};
    while (pauses.size() < 10) {
        pauses.push_back(st7920_retry_ms(pauses.back()));
    }
    EXPECT_EQ(pauses, (std::vector<u32>{4, 8, 16, 32, 64, 128, 256, 512, 1000, 1000}));
}

}  // namespace
}  // namespace st7920::test
