// SPDX-License-Identifier: MIT
#include "rig.hpp"

namespace st7920::test {
namespace {

TEST(Timing, ProfilesAreThoseOfTheModel) {
    for (u32 profile = 0; profile < ST7920_TIMING_CUSTOM; ++profile) {
        st7920_timing timing = make_timing(profile, 1, 2, 3);
        ASSERT_EQ(st7920_timing_resolve(&timing), 0);
        const model::Timing expected = model::Timing::named(st7920_timing_name(profile)).value();
        EXPECT_EQ(timing.byte_ns, expected.byte_gap);
        EXPECT_EQ(timing.switch_ns, expected.switch_gap);
        EXPECT_EQ(timing.mode_ns, expected.mode_gap);
    }
    EXPECT_EQ(st7920_timing_name(ST7920_TIMING_CUSTOM + 1), nullptr);
}

TEST(Timing, CustomGapsHaveLimits) {
    const auto resolve = [](u32 byte_ns, u32 switch_ns, u32 mode_ns) {
        st7920_timing timing = make_timing(ST7920_TIMING_CUSTOM, byte_ns, switch_ns, mode_ns);
        return st7920_timing_resolve(&timing);
    };
    EXPECT_EQ(resolve(10'000, 10'000, 10'000), 0);
    EXPECT_EQ(resolve(1'000'000, 1'000'000, 1'000'000), 0);
    EXPECT_EQ(resolve(9'999, 20'000, 20'000), -EINVAL);
    EXPECT_EQ(resolve(20'000, 19'999, 20'000), -EINVAL);
    EXPECT_EQ(resolve(20'000, 20'000, 19'999), -EINVAL);
    EXPECT_EQ(resolve(20'000, 1'000'001, 20'000), -EINVAL);
    EXPECT_EQ(resolve(20'000, 20'000, 1'000'001), -EINVAL);
}

TEST(Timing, EachPairOfOperationsGetsItsGapAndNoMore) {
    const st7920_timing timing = make_timing(ST7920_TIMING_CUSTOM, 11'000, 22'000, 33'000);
    EXPECT_EQ(st7920_gap_ns(&timing, ST7920_OP_DATA, ST7920_OP_DATA), 11'000);
    EXPECT_EQ(st7920_gap_ns(&timing, ST7920_OP_ADDRESS, ST7920_OP_MODE), 11'000);
    EXPECT_EQ(st7920_gap_ns(&timing, ST7920_OP_ADDRESS, ST7920_OP_DATA), 22'000);
    EXPECT_EQ(st7920_gap_ns(&timing, ST7920_OP_DATA, ST7920_OP_MODE), 22'000);
    EXPECT_EQ(st7920_gap_ns(&timing, ST7920_OP_MODE, ST7920_OP_ADDRESS), 33'000);
}

}  // namespace
}  // namespace st7920::test
