// SPDX-License-Identifier: MIT
#include <functional>

#include "changes.hpp"

namespace st7920::test {
namespace {

// How long a controller takes over a transfer, without its delay
using Controller = std::function<u64(const st7920_serial_transfer&)>;

u64 wire_ns(const st7920_serial_transfer& transfer, u64 hz) {
    return 8ULL * transfer.length * ST7920_SECOND_NS / hz;
}

u64 honest(const st7920_serial_transfer& transfer) {
    return wire_ns(transfer, transfer.hz);
}

u64 usb_bridge(const st7920_serial_transfer& transfer) {
    return wire_ns(transfer, 1'500'000) + model::millisecond;
}

struct Outcome {
    bool too_fast = false;
    int trials = 0;
};

// The first `held_up` messages wait a tenth of a second for the processor.
Outcome send(const st7920_plan& plan, const Controller& controller, int held_up = 0) {
    const st7920_serial_limits limits{0, 800'000, 31, 4096};
    const Screen screen;
    st7920_pacer pacer{};
    st7920_serial_message message{};
    Outcome outcome;
    for (unsigned next = 0; next < plan.count && !outcome.too_fast;) {
        next = st7920_pacer_frame(&pacer, &message, &plan, next, &screen.panel.timing, &limits);
        u64 elapsed = held_up-- > 0 ? 100 * model::millisecond : 0;
        for (const auto& transfer : std::span(message.transfers, message.count)) {
            elapsed += controller(transfer) + transfer.delay_us * model::microsecond;
        }
        outcome.trials += message.transfers[0].hz == ST7920_SERIAL_SLOW_HZ ? 1 : 0;
        outcome.too_fast = st7920_pacer_too_fast(&pacer, &message, elapsed);
    }
    return outcome;
}

class Pacer : public testing::Test {
protected:
    void SetUp() override { ASSERT_TRUE(rig.settles()); }

    Rig rig;
};

TEST_F(Pacer, TriesAnHonestControllerOnceAndOnlyAtTheStart) {
    EXPECT_EQ(send(rig.plan, honest).trials, 1);
    st7920_forget_all(&rig.sent);
    ASSERT_TRUE(rig.settles());
    EXPECT_EQ(send(rig.plan, honest).trials, 0);
}

TEST_F(Pacer, AllowsForAnOscillatorsErrorAndAnEarlyEnd) {
    const auto hasty = [](const st7920_serial_transfer& transfer) {
        return wire_ns(transfer, transfer.hz + transfer.hz / 100) - ST7920_SECOND_NS / transfer.hz;
    };
    Random random(5);
    for (int step = 0; step < 200; ++step) {
        ASSERT_FALSE(send(rig.plan, hasty).too_fast) << listing(rig.plan);
        change_something(rig.screen, random);
        ASSERT_TRUE(rig.settles());
    }
}

TEST_F(Pacer, NoticesThreePercent) {
    EXPECT_TRUE(send(rig.plan, [](const st7920_serial_transfer& transfer) {
                    return wire_ns(transfer, transfer.hz * 103ULL / 100);
                }).too_fast);
}

TEST_F(Pacer, SeesThroughABridgesOverheadUnlessEveryTrialIsHeldUp) {
    for (int held_up = 0; held_up <= 3; ++held_up) {
        EXPECT_TRUE(send(rig.plan, usb_bridge, held_up).too_fast) << held_up;
    }
    const Outcome hidden = send(rig.plan, usb_bridge, 4);
    EXPECT_FALSE(hidden.too_fast);
    EXPECT_EQ(hidden.trials, 3);
}

}  // namespace
}  // namespace st7920::test
