// SPDX-License-Identifier: MIT
// Each wait passes at its exact length and fails one nanosecond short of it.
#include "support.hpp"

namespace st7920::model {
namespace {

constexpr int data_byte = 0x100 | ' ';

void send_at(Chip& chip, int byte, Nanoseconds time) {
    if (byte == data_byte) {
        chip.write_data(' ', time);
    } else {
        chip.write_instruction(byte, time);
    }
}

void expect_wait_until(const Chip& chip, int next, Nanoseconds time, std::string_view kind) {
    Chip in_time = chip;
    send_at(in_time, next, time);
    EXPECT_EQ(breaches(in_time), "") << "at " << time;
    Chip early = chip;
    send_at(early, next, time - 1);
    EXPECT_EQ(breaches(early), kind) << "before " << time;
}

TEST(Pacing, GapsOfEachProfile) {
    const std::pair<std::optional<Timing>, Timing> profiles[] = {
        {Timing::named("datasheet"), {83'000, 83'000, 83'000, 1'840'000}},
        {Timing::named("standard"), {26'600, 72'000, 72'000, 1'600'000}},
        {Timing::named("fast"), {20'000, 45'000, 72'000, 1'600'000}},
        {Timing{11'000, 22'000, 33'000, 44'000}, {11'000, 22'000, 33'000, 44'000}}};
    for (const auto& [timing, gaps] : profiles) {
        const auto expect_gap = [&, profile = timing](std::initializer_list<int> before, int next,
                                                      Nanoseconds gap) {
            Chip chip = blank_chip({.timing = profile});
            Nanoseconds time = 0;
            for (const int byte : before) {
                send_at(chip, byte, time += 10 * millisecond);
            }
            expect_wait_until(chip, next, time + gap, "too_fast");
        };
        expect_gap({data_byte}, data_byte, gaps.byte_gap);
        expect_gap({0x80}, 0x80, gaps.byte_gap);
        expect_gap({0x80}, data_byte, gaps.switch_gap);
        expect_gap({data_byte, data_byte}, 0x80, gaps.switch_gap);
        expect_gap({0x0C}, 0x80, gaps.mode_gap);
        expect_gap({0x34, 0x03, 0x41}, 0x02, gaps.mode_gap);
        expect_gap({0x34, 0x01}, 0x02, gaps.mode_gap);
        expect_gap({0x01}, 0x80, gaps.clear_gap);
    }
    EXPECT_EQ(Timing::named("slow"), std::nullopt);
}

TEST(Pacing, InitialisationAfterPowerUpAndAfterReset) {
    Chip chip;
    for (Nanoseconds time : {Nanoseconds{0}, 100 * millisecond}) {
        time += 40 * millisecond;
        expect_wait_until(chip, 0x30, time, "init_wait");
        send_at(chip, 0x30, time);
        time += 100 * microsecond;
        expect_wait_until(chip, 0x01, time, "init_wait");
        send_at(chip, 0x01, time);
        expect_wait_until(chip, 0x06, time + 10 * millisecond, "init_wait");
        chip.set_reset(true, 100 * millisecond - 10 * microsecond);
        chip.set_reset(false, 100 * millisecond);
    }
}

TEST(Pacing, ShortResetPulse) {
    Chip chip;
    chip.set_reset(true, 1);
    chip.set_reset(false, 10 * microsecond);
    EXPECT_EQ(breaches(chip), "reset_pulse");
}

TEST(Pacing, AHostThatPollsIsHeldToTheBusyFlag) {
    for (const auto& [instruction, busy] : {std::pair{0x85, 72'000}, std::pair{0x01, 1'600'000}}) {
        Chip chip = blank_chip({.timing = Timing::datasheet(), .host_polls = true});
        send_at(chip, instruction, 0);
        EXPECT_EQ(chip.read_status(busy - 1) & 0x80, 0x80);
        EXPECT_EQ(chip.read_status(busy) & 0x80, 0);
        expect_wait_until(chip, 0x80, busy, "busy");
    }
}

}  // namespace
}  // namespace st7920::model
