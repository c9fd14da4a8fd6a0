// SPDX-License-Identifier: MIT
// The repair: forgetting the sent state, slice by slice or all at once.
#include <fmt/core.h>

#include <algorithm>

#include "changes.hpp"
#include "noise/corrupt.hpp"

namespace st7920::test {
namespace {

using model::Corruption;
using model::millisecond;
using model::Nanoseconds;

constexpr Nanoseconds repair_period = ST7920_REPAIR_DEFAULT_MS * millisecond;
constexpr Nanoseconds slice_interval = repair_period / ST7920_REPAIR_SLICES;
constexpr Nanoseconds recovery_limit = 10'000 * millisecond;

Corruption random_corruption(const Rig& rig, Random& random) {
    for (;;) {
        const auto kind = static_cast<Corruption>(random.below(model::corruption_kinds));
        const bool harmless =
            (kind == Corruption::framing && !rig.serial) ||
            (kind == Corruption::nibble && rig.screen.info.bus != ST7920_BUS_PARALLEL_4) ||
            (kind == Corruption::icons && rig.board.revision != model::Revision::c2);
        if (!harmless) {
            return kind;
        }
    }
}

// Repair stops while the glass is off, so these tests keep it on.
void change_while_on(Screen& screen, Random& random) {
    change_something(screen, random);
    screen.modes.power = ST7920_POWER_ON;
    screen.framebuffer_on = 1;
}

bool is_mended(const Rig& rig) {
    const std::string_view difference = rig.difference();
    return difference.empty() || difference == "reverse";
}

// Runs the repair until nothing is wrong but perhaps Reverse, or until it is too late.
Nanoseconds time_to_recover(Rig& rig) {
    const Nanoseconds start = rig.now;
    while (!is_mended(rig) && rig.now - start <= recovery_limit) {
        rig.now += slice_interval;
        rig.repair_slice();
    }
    return rig.now - start;
}

// Damages the chip or one update. Returns the kind of damage, for a chip; nothing for the wire.
std::optional<Corruption> do_damage(Rig& rig, Random& random) {
    if (random.one_in(3)) {
        const Fault fault{static_cast<Fault::Kind>(random.below(Fault::bus_error)), random.bits()};
        change_while_on(rig.screen, random);
        st7920_forget_slice(&rig.sent);
        rig.update(fault);
        return std::nullopt;
    }
    const Corruption kind = random_corruption(rig, random);
    corrupt(rig.chip, kind, random.bits(), rig.now);
    if (random.one_in(2)) {
        change_while_on(rig.screen, random);
        rig.update();
    }
    return kind;
}

TEST(Repair, MendsTenThousandCorruptionsWithinTenSeconds) {
    constexpr int corruptions = 10'000;
    constexpr int corruptions_a_board = 50;
    // Mostly serial, as panels are; a parallel byte is also many times the work to model.
    constexpr Bus buses[] = {Bus::serial,    Bus::serial_tied, Bus::serial,    Bus::parallel8,
                             Bus::serial,    Bus::serial_tied, Bus::parallel4, Bus::polled8,
                             Bus::parallel4, Bus::polled4};
    Random random(6);
    int on_the_wire = 0;
    int reverse_injected = 0;
    int reverse_by_accident = 0;
    int serial_accidents = 0;
    Nanoseconds slowest = 0;

    for (int round = 0; round < corruptions / corruptions_a_board; ++round) {
        Rig rig({.panel = random.pick(model::all_panels),
                 .bus = buses[round % std::size(buses)],
                 .revision = random.one_in(2) ? model::Revision::c2 : model::Revision::v4,
                 .unwired_high = random.one_in(2)});
        change_everything(rig.screen, random);
        ASSERT_TRUE(rig.settles());
        for (int step = 0; step < corruptions_a_board; ++step) {
            rig.sent.next_slice = random.below(ST7920_REPAIR_SLICES);
            const std::optional<Corruption> kind = do_damage(rig, random);
            const bool had_reverse_to_lose = rig.screen.modes.reverse != 0;
            on_the_wire += kind ? 0 : 1;

            const Nanoseconds time = time_to_recover(rig);
            ASSERT_LE(time, recovery_limit)
                << rig.board << ", round " << round << ", step " << step << ": wrong "
                << rig.difference() << " after " << (kind ? name(*kind) : "a wire fault");
            slowest = std::max(slowest, time);

            if (rig.difference() == "reverse") {
                const bool injected = kind == Corruption::reverse ||
                                      (kind == Corruption::power_cycle && had_reverse_to_lose);
                ++(injected ? reverse_injected : reverse_by_accident);
                serial_accidents += !injected && rig.serial ? 1 : 0;
                rig.reset();
                rig.chip.breaches().take();
                ASSERT_TRUE(rig.settles()) << "after a reset";
            }
        }
    }
    fmt::print(
        "corruptions: {} ({} of the chip, {} of the wire); slowest recovery {:.2f} s\n"
        "Reverse needed a reset: {} injected or lost with the power, {} spelled by other damage "
        "({} of those on a serial bus)\n",
        corruptions, corruptions - on_the_wire, on_the_wire, static_cast<double>(slowest) / 1e9,
        reverse_injected, reverse_by_accident, serial_accidents);
    // Damage can spell a Reverse by chance, but a planner that invites it would show here.
    EXPECT_LT(reverse_by_accident, corruptions / 50);
}

// The repair must not itself spell a Reverse to a chip that misunderstands it.
TEST(Repair, NeverTogglesReverseOnAnIdleChip) {
    Random random(7);
    for (const Bus bus : all_buses) {
        Rig rig({.bus = bus, .revision = model::Revision::c2});
        change_everything(rig.screen, random);
        rig.screen.modes.entry = ST7920_ENTRY_DECREMENT;
        ASSERT_TRUE(rig.settles());
        for (int slice = 0; slice < ST7920_REPAIR_SLICES; ++slice) {
            for (const Corruption kind : {Corruption::framing, Corruption::nibble,
                                          Corruption::bus_width, Corruption::instruction_set}) {
                model::State damaged = rig.chip.state();
                const model::State healthy = damaged;
                const st7920_sent sent = rig.sent;
                corrupt(damaged, rig.board.revision, kind, random.bits());
                // A stray clock can finish a Reverse that noise began, whatever the driver sends.
                damaged.decoder.is_data |= kind == Corruption::framing;
                rig.chip.restore(damaged);
                rig.repair_slice();
                ASSERT_EQ(rig.chip.state().modes.reversed, healthy.modes.reversed)
                    << rig.board << ", " << name(kind) << ":" << listing(rig.plan);
                rig.chip.restore(healthy);
                rig.sent = sent;
            }
            rig.repair_slice();
        }
    }
}

// There is one address counter, so the cursor must leave its place while memory is written.
constexpr model::View without_cursor{.show_cursor = false};

TEST(Repair, ChangesNoDotOfAHealthyGlassAfterAnyByte) {
    Random random(8);
    for (const Board& board : all_boards()) {
        Rig rig(board);
        change_everything(rig.screen, random);
        rig.screen.modes.planes = random.between(1, 7);
        rig.screen.modes.shift = 0;
        ASSERT_TRUE(rig.settles());
        const model::IconRow icons = rig.chip.icons();
        int icon_changes = 0;
        rig.chip.on_step([&](const model::Step&) { icon_changes += rig.chip.icons() != icons; });
        rig.chip.watch_glass(rig.now, std::nullopt, without_cursor);

        for (int slice = 0; slice < ST7920_REPAIR_SLICES; ++slice) {
            ASSERT_EQ(rig.repair_slice(), 0);
            ASSERT_EQ(rig.difference(), "") << board << ", slice " << slice;
        }
        st7920_forget_all(&rig.sent);
        EXPECT_TRUE(rig.settles());
        EXPECT_EQ(rig.chip.glass_history().changes, 0) << board;
        EXPECT_EQ(icon_changes, 0) << board;
    }
}

// Only Home gives a known shift to count from.
TEST(Repair, UndoesADisplayShiftOnceARoundForUnderAMillisecond) {
    Random random(9);
    Rig rig;
    change_everything(rig.screen, random);
    rig.screen.modes.shift = 8;
    ASSERT_TRUE(rig.settles());
    int disturbed_slices = 0;
    Nanoseconds homed_at = 0;
    rig.chip.on_step([&](const model::Step& step) {
        homed_at = step.operation == model::Operation::home ? step.time : homed_at;
    });
    for (int slice = 0; slice < ST7920_REPAIR_SLICES; ++slice) {
        rig.chip.watch_glass(rig.now, std::nullopt, without_cursor);
        ASSERT_EQ(rig.repair_slice(), 0);
        if (const auto changed_at = rig.chip.glass_history().changed_at) {
            ++disturbed_slices;
            EXPECT_LT(*changed_at - homed_at, millisecond);
        }
    }
    EXPECT_EQ(disturbed_slices, 1);
    EXPECT_TRUE(rig.settles());
}

struct RoundCost {
    Nanoseconds longest_slice = 0;
    Nanoseconds total = 0;

    double percent() const { return 100.0 * static_cast<double>(total) / repair_period; }
};

RoundCost cost_of_round(Rig& rig) {
    RoundCost cost;
    EXPECT_TRUE(rig.settles());
    for (int slice = 0; slice < ST7920_REPAIR_SLICES; ++slice) {
        const Nanoseconds start = rig.now;
        EXPECT_EQ(rig.repair_slice(), 0);
        cost.longest_slice = std::max(cost.longest_slice, rig.now - start);
        cost.total += rig.now - start;
    }
    return cost;
}

TEST(Repair, TakesLittleOfTheSerialBusAtTheStandardTiming) {
    Rig plain;
    const RoundCost usual = cost_of_round(plain);
    RoundCost worst = usual;
    // Every combination of the modes that lengthen a slice
    for (unsigned choice = 0; choice < 32; ++choice) {
        const auto has = [&](int bit) { return (choice >> bit & 1) != 0; };
        Rig rig({.revision = has(0) ? model::Revision::c2 : model::Revision::v4});
        rig.screen.modes.planes = ST7920_PLANE_TEXT | ST7920_PLANE_CANVAS;
        rig.screen.modes.cursor = has(1) ? ST7920_CURSOR_BLINK : 0;
        rig.screen.modes.column = 6;
        rig.screen.modes.entry = has(2) ? ST7920_ENTRY_DECREMENT : 0;
        rig.screen.modes.shift = has(3) ? 8 : 0;
        rig.screen.modes.scroll = has(4) ? 5 : 0;
        const RoundCost cost = cost_of_round(rig);
        EXPECT_LT(cost.longest_slice, 2 * millisecond) << "choice " << choice;
        EXPECT_LE(cost.percent(), 1.5) << "choice " << choice;
        worst = {std::max(worst.longest_slice, cost.longest_slice),
                 std::max(worst.total, cost.total)};
    }
    fmt::print(
        "repair: {:.2f}% of the bus, slices up to {} us; in the worst modes {:.2f}%, {} us\n",
        usual.percent(), usual.longest_slice / 1000, worst.percent(), worst.longest_slice / 1000);
}

TEST(Repair, RefreshMendsEverythingAtOnce) {
    Random random(10);
    for (const Board& board : all_boards()) {
        Rig rig(board);
        change_everything(rig.screen, random);
        rig.screen.modes.reverse = 0;
        ASSERT_TRUE(rig.settles());
        for (const Corruption kind : {Corruption::power_cycle, Corruption::everything}) {
            corrupt(rig.chip, kind, random.bits(), rig.now);
            st7920_forget_all(&rig.sent);
            ASSERT_EQ(rig.update(), 0);
            EXPECT_TRUE(is_mended(rig))
                << board << ": wrong " << rig.difference() << " after " << name(kind);
        }
    }
}

}  // namespace
}  // namespace st7920::test
