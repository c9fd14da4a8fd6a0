// SPDX-License-Identifier: MIT
#include "model/serial.hpp"
#include "noise/corrupt.hpp"
#include "support.hpp"

namespace st7920::model {
namespace {

TEST(State, GarbageFollowsTheSeed) {
    EXPECT_EQ(Chip({.seed = 5}).state(), Chip({.seed = 5}).state());
    EXPECT_NE(Chip({.seed = 5}).state().ram.gdram, Chip({.seed = 6}).state().ram.gdram);
}

TEST(State, BlankingUnwrittenTextSparesWhatWasWrittenAndIsStillReported) {
    Chip chip(untimed);
    write_words(chip, {0x4142});
    chip.write_data('C');
    State expected = chip.state();
    for (Line& line : expected.ram.ddram) {
        line.fill(0x2020);
    }
    expected.ram.ddram[0][0] = 0x4142;
    expected.ram.ddram[0][1] = 0x4320;

    State state = chip.state();
    blank_unwritten_text(state);
    EXPECT_EQ(state, expected);

    chip.restore(state);
    chip.write_data('D');
    instruct(chip, {0x0C});
    EXPECT_EQ(breaches(chip), "garbage_visible");
}

TEST(State, EveryCorruptionDoesRepeatableDamageThatSurvivesSaving) {
    const State healthy = blank_chip().state();
    for (int number = 0; number < corruption_kinds; ++number) {
        const auto kind = static_cast<Corruption>(number);
        EXPECT_EQ(corruption_named(name(kind)), kind);
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            State first = healthy;
            State second = healthy;
            corrupt(first, Revision::c2, kind, seed);
            corrupt(second, Revision::c2, kind, seed);
            EXPECT_NE(first, healthy) << name(kind);
            EXPECT_EQ(first, second) << name(kind);
            EXPECT_EQ(load(save(first)), first) << name(kind);
        }
    }
    EXPECT_EQ(corruption_named("rust"), std::nullopt);
}

TEST(State, SavingWithinAChipByteLosesNothing) {
    Chip first = blank_chip();
    SerialPort(first, ChipSelect::tied_high).send(std::array<std::uint8_t, 2>{0xF8, 0x90});
    Chip second(untimed);
    second.restore(load(save(first.state())));
    SerialPort(second, ChipSelect::tied_high).send(std::array<std::uint8_t, 1>{0x50});
    EXPECT_EQ(second.state().counter.address, 0x15);
}

TEST(State, LoadRefusesWhatSaveCannotHaveMade) {
    const std::vector<std::uint8_t> saved = save({});
    EXPECT_THROW(load({}), std::invalid_argument);
    EXPECT_THROW(load(std::span(saved).first(saved.size() - 1)), std::invalid_argument);
    for (const std::size_t position : {std::size_t{3}, saved.size() - 1}) {
        std::vector<std::uint8_t> damaged = saved;
        damaged[position] = 2;
        EXPECT_THROW(load(damaged), std::invalid_argument);
    }
}

}  // namespace
}  // namespace st7920::model
