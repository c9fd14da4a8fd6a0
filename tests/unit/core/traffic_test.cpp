// SPDX-License-Identifier: MIT
// By default the chip is sent only the kinds of thing that shipped firmware sends.
#include <map>

#include "changes.hpp"

namespace st7920::test {
namespace {

using model::Operation;

// Notes what the chip makes of its traffic.
struct Witness {
    explicit Witness(Rig& rig) {
        rig.chip.on_step([this, &rig](const model::Step& step) {
            const model::Counter& at = step.counter;
            ++operations[step.operation];
            in_eight_bit_mode += rig.chip.state().modes.eight_bit ? 1 : 0;
            if (step.operation == Operation::write_data && !at.low_byte_next) {
                const bool gdram = at.memory == model::Memory::gdram;
                hidden_words +=
                    gdram ? at.row >= 32 : at.memory == model::Memory::ddram && at.address >= 32;
                wraps += gdram && at.address == 0 && last_ == Operation::write_data ? 1 : 0;
            }
            last_ = step.operation;
        });
    }

    std::map<Operation, int> operations;
    int hidden_words = 0;
    int wraps = 0;
    int in_eight_bit_mode = 0;

private:
    Operation last_ = Operation::function_set;
};

void repair_for_a_round(Rig& rig) {
    for (int slice = 0; slice < ST7920_REPAIR_SLICES; ++slice) {
        ASSERT_EQ(rig.repair_slice(), 0);
    }
}

TEST(Traffic, NoRunWrapsAndNoHiddenLineIsWrittenOrRepaired) {
    Random random(21);
    for (const Board& board : all_boards()) {
        Rig rig(board);
        const Witness witness(rig);
        for (int step = 0; step < 10; ++step) {
            for (int word = 0; word < 100; ++word) {
                rig.screen.framebuffer[random.below(32 * 16)] = random.bits();
            }
            rig.screen.write("\fSome text\nand more");
            rig.screen.modes.planes = random.between(1, 7);
            ASSERT_TRUE(rig.settles());
        }
        repair_for_a_round(rig);
        st7920_forget_all(&rig.sent);
        ASSERT_TRUE(rig.settles());
        EXPECT_EQ(witness.wraps, 0) << board;
        EXPECT_EQ(witness.hidden_words, 0) << board;
    }
}

TEST(Traffic, AHiddenLineIsWrittenAndRepairedOnceSomethingIsThere) {
    Rig rig;
    rig.screen.modes.planes = ST7920_PLANE_TEXT | ST7920_PLANE_CANVAS;
    ASSERT_TRUE(rig.settles());
    const Witness witness(rig);
    ASSERT_EQ(rig.screen.set_dot(5, 70), 0);
    ASSERT_EQ(rig.screen.set_text(5, 0, "Hi"), 0);
    ASSERT_TRUE(rig.settles());
    EXPECT_EQ(witness.hidden_words, 16 + 1) << "the text line was cleared at the start";
    repair_for_a_round(rig);
    EXPECT_EQ(witness.hidden_words, 16 + 1 + 2 * 16);
}

TEST(Traffic, HiddenLinesAreRightBeforeAScrollShowsThem) {
    for (const Board& board : all_boards()) {
        Rig rig(board);
        rig.screen.modes.planes = ST7920_PLANE_TEXT | ST7920_PLANE_CANVAS;
        ASSERT_TRUE(rig.settles());
        // Text and dots that were erased while hidden are still in the chip.
        const Screen blank = rig.screen;
        std::fill_n(&rig.screen.codes[64], 64, 'x');
        std::fill_n(&rig.screen.canvas[32 * 16], 16 * 16, 0xFFFF);
        ASSERT_TRUE(rig.settles());
        rig.screen = blank;
        ASSERT_TRUE(rig.settles());

        rig.chip.watch_glass(rig.now, std::nullopt);
        for (const u8 scroll : {1, 63, 17, 32}) {
            rig.screen.modes.scroll = scroll;
            ASSERT_TRUE(rig.settles()) << int{scroll};
        }
        EXPECT_EQ(rig.chip.glass_history().changes, 0) << board;
    }
}

TEST(Traffic, ARoundRestatesTheScrollOnceAndKeepsFourLinesInFourBitMode) {
    for (const Bus bus : all_buses) {
        Rig rig({.bus = bus});
        ASSERT_TRUE(rig.settles());
        Witness witness(rig);
        repair_for_a_round(rig);
        EXPECT_EQ(witness.operations[Operation::scroll_address], 1) << rig.board;
        EXPECT_EQ(witness.operations[Operation::scroll_select], 2) << rig.board;
        EXPECT_EQ(witness.operations[Operation::home], 1) << rig.board;
        EXPECT_EQ(witness.in_eight_bit_mode == 0, rig.screen.info.bus == ST7920_BUS_PARALLEL_4);
    }
}

TEST(Traffic, FourLinesGetBackInStepFromAnyStateAtEitherLevel) {
    for (int choice = 0; choice < 8 * 18; ++choice) {
        Rig rig({.bus = Bus::parallel4, .unwired_high = (choice & 1) != 0});
        rig.screen.modes.planes = (choice & 2) != 0 ? ST7920_PLANE_TEXT : ST7920_PLANE_CANVAS;
        ASSERT_TRUE(rig.settles());
        // Any half of a byte, 8-bit mode, or nothing wrong
        const int damage = choice / 8;
        model::State state = rig.chip.state();
        state.modes.extended = (choice & 4) != 0;
        state.modes.eight_bit = damage == 16;
        state.decoder.low_nibble_next = damage < 16;
        state.decoder.latch = damage % 16 << 4;
        rig.chip.restore(state);

        st7920_forget_modes(&rig.sent);
        ASSERT_EQ(rig.update(), 0);
        EXPECT_EQ(rig.difference(), "") << "choice " << choice;
    }
}

}  // namespace
}  // namespace st7920::test
