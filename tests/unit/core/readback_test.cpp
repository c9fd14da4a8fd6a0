// SPDX-License-Identifier: MIT
#include "changes.hpp"

namespace st7920::test {
namespace {

using SelftestResult = struct st7920_selftest;

class Readback : public testing::TestWithParam<Bus> {
protected:
    void SetUp() override {
        change_everything(rig.screen, random);
        rig.screen.modes.entry = ST7920_ENTRY_DECREMENT | ST7920_ENTRY_SHIFT;
        rig.screen.modes.scroll = 7;
        ASSERT_TRUE(rig.settles());
    }

    int read(st7920_ram_line& line) { return st7920_read_line(&reader, &line); }

    SelftestResult selftest() {
        st7920_image scratch{};
        SelftestResult result{};
        EXPECT_EQ(st7920_selftest(&reader, &scratch, &result), 0);
        EXPECT_EQ(rig.chip.breaches().total(), 0);
        return result;
    }

    Random random{13};
    Rig rig{{.bus = GetParam(), .revision = model::Revision::c2}};
    const st7920_reader reader{&rig.parallel.value(), &rig.screen.panel.timing, &rig.sent,
                               &rig.plan};
};

TEST_P(Readback, GivesWhatTheChipHoldsAndNotWhatWasSent) {
    model::State state = rig.chip.state();
    state.ram = model::power_up_state(1).ram;
    state.ram.icons.back() = 0;
    const model::State healthy = rig.chip.state();
    rig.chip.restore(state);
    const std::span<const model::Line> memories[] = {
        state.ram.ddram, state.ram.cgram, {&state.ram.icons, 1}, state.ram.gdram};
    for (u8 ram = ST7920_RAM_DDRAM; ram <= ST7920_RAM_GDRAM; ++ram) {
        for (std::size_t number = 0; number < memories[ram].size(); ++number) {
            st7920_ram_line line{ram, static_cast<u8>(number), {}, {}};
            ASSERT_EQ(read(line), 0);
            EXPECT_EQ(std::to_array(line.words), memories[ram][number]);
        }
    }
    state = rig.chip.state();
    state.ram = healthy.ram;
    rig.chip.restore(state);
    EXPECT_TRUE(rig.settles());
}

TEST_P(Readback, RefusesLinesThatDoNotExist) {
    for (st7920_ram_line line :
         {st7920_ram_line{ST7920_RAM_DDRAM, 4, {}, {}},
          st7920_ram_line{ST7920_RAM_CGRAM, 4, {}, {}}, st7920_ram_line{ST7920_RAM_ICON, 1, {}, {}},
          st7920_ram_line{ST7920_RAM_GDRAM, 64, {}, {}},
          st7920_ram_line{ST7920_RAM_GDRAM + 1, 0, {}, {}},
          st7920_ram_line{ST7920_RAM_DDRAM, 0, {1}, {}}}) {
        EXPECT_EQ(read(line), -EINVAL);
    }
    rig.sent.has_icons = 0;
    st7920_ram_line icons{ST7920_RAM_ICON, 0, {}, {}};
    EXPECT_EQ(read(icons), -EOPNOTSUPP);
}

TEST_P(Readback, ARestingChipIsWokenForAReadAndRestsAgain) {
    for (const u8 power : {ST7920_POWER_STANDBY, ST7920_POWER_SLEEP}) {
        rig.screen.modes.power = power;
        ASSERT_TRUE(rig.settles());
        st7920_ram_line line{ST7920_RAM_GDRAM, 3, {}, {}};
        ASSERT_EQ(read(line), 0);
        EXPECT_EQ(std::to_array(line.words), rig.chip.state().ram.gdram[3]);
        EXPECT_TRUE(rig.settles());
    }
}

TEST_P(Readback, AFailedReadIsFollowedByARightPicture) {
    for (unsigned operations = 0; operations < 300; ++operations) {
        st7920_ram_line line{static_cast<u8>(operations % 4), 0, {}, {}};
        rig.parallel.value().fail_after(operations);
        ASSERT_EQ(read(line), -EIO);
        rig.now += model::millisecond;
        ASSERT_EQ(rig.update(), 0);
        ASSERT_EQ(rig.difference(), "") << "after " << operations << " pin operations";
    }
}

TEST_P(Readback, SelftestPassesSoundMemoryAndThePictureReturns) {
    const SelftestResult result = selftest();
    EXPECT_EQ(result.words, 2 * (64 + 64 + 15 + 1024));
    EXPECT_EQ(result.faults, 0);
    EXPECT_TRUE(rig.settles());
}

TEST_P(Readback, SelftestFindsABitStuckEitherWay) {
    for (const bool level : {false, true}) {
        rig.chip.set_stuck_bits(model::StuckBits{model::Memory::gdram, 5, 40, 0x0010, level});
        const SelftestResult result = selftest();
        EXPECT_EQ(result.faults, 1);
        EXPECT_EQ(result.ram, ST7920_RAM_GDRAM);
        EXPECT_EQ(result.line, 40);
        EXPECT_EQ(result.word, 5);
        EXPECT_EQ(result.expected ^ result.found, 0x0010);
    }
}

INSTANTIATE_TEST_SUITE_P(Widths, Readback, testing::Values(Bus::polled8, Bus::polled4),
                         [](const auto& test) {
                             return test.param == Bus::polled8 ? "EightBit" : "FourBit";
                         });

}  // namespace
}  // namespace st7920::test
