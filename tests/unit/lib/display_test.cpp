// SPDX-License-Identifier: MIT
#include <sys/eventfd.h>
#include <sys/wait.h>

#include <st7920/text.hpp>

#include "base/descriptor.hpp"
#include "support.hpp"

namespace st7920::test {
namespace {

using namespace std::chrono_literals;

class Displays : public InFolder {
protected:
    Display open(const Description& description = {}) {
        return Display::open("sim:" + (folder / "panel").string(), description);
    }
};

TEST_F(Displays, NothingReachesThePanelBeforeCommit) {
    const Bitmap picture = noise(128, 64, 1);
    Display display = open();
    display.draw(picture);
    EXPECT_EQ(display.canvas(), picture);
    EXPECT_FALSE(open().canvas().any());
    display.commit();
    EXPECT_EQ(open().glass(), picture);

    display.clear_canvas();
    display.discard();
    display.commit();
    EXPECT_EQ(display.glass(), picture);
}

TEST_F(Displays, ACommitSendsOnlyWhatWasSet) {
    Display first = open();
    Display second = open();
    // Their dots share words of the chip, and the first one's surround the second's.
    first.draw(noise(3, 9, 1), 0, 0);
    first.draw(noise(3, 9, 2), 6, 0);
    first.set_cells(0, 0, std::vector<Cell>{{'a', 7}});
    first.set_scroll(5);
    second.draw(noise(3, 9, 3), 3, 0);
    second.set_cells(0, 1, std::vector<Cell>{{'b'}});
    second.set_shift(2);
    second.commit();
    first.commit();

    Bitmap expected(128, 64);
    expected.paste(noise(3, 9, 1), 0, 0);
    expected.paste(noise(3, 9, 3), 3, 0);
    expected.paste(noise(3, 9, 2), 6, 0);
    EXPECT_EQ(first.canvas(), expected);
    EXPECT_EQ(first.cells(0)[0], (Cell{'a', 7}));
    EXPECT_EQ(first.cells(0)[1], Cell{'b'});
    EXPECT_EQ(first.modes().scroll, 5);
    EXPECT_EQ(first.modes().shift, 2);
}

TEST_F(Displays, WhatIsStagedIsWhatArrives) {
    Display display = open();
    std::mt19937 random(1);
    const auto below = [&random](int limit) { return static_cast<int>(random() % limit); };
    for (int round = 0; round < 30; ++round) {
        for (int change = 0; change < 6; ++change) {
            display.set_cells(0, 2 * below(4), std::vector<Cell>{{0xd6, 1}, {0xd0, 2}});
            display.set_cells(0, below(8), std::vector<Cell>{{'x', 3}});
            display.draw_on_map(noise(below(40), below(40), round), below(150) - 20,
                                below(150) - 20);
        }
        const std::vector<Cell> cells = display.cells(0);
        const Bitmap canvas = display.canvas_map();
        display.commit();
        ASSERT_EQ(display.cells(0), cells);
        ASSERT_EQ(display.canvas_map(), canvas);
    }
    EXPECT_EQ(display.status().errors, 0);
}

TEST_F(Displays, DotsDrawnBeforeAnyLookLieOnTopOfWhatIsThere) {
    Bitmap expected = noise(128, 64, 1);
    Display display = open();
    display.draw(expected);
    display.commit();
    display.draw(noise(9, 9, 2), 3, 5);
    expected.paste(noise(9, 9, 2), 3, 5);
    EXPECT_EQ(display.canvas(), expected);
}

TEST_F(Displays, OneTextDecodesTheFileOnceAndWritesItOnce) {
    open().commit();
    spy = {};
    Display display = open();
    draw_text(display, "Hello");
    display.commit();
    EXPECT_EQ(spy.replacements, 1);
    EXPECT_EQ(spy.checksums, 2);
}

TEST_F(Displays, TheViewTurnsWithThePanel) {
    for (const int rotation : {90, 180, 270}) {
        fs::remove(folder / "panel");
        Display display = open({.size = Size{192, 32}, .rotation = rotation});
        const Size view = display.info().view;
        EXPECT_EQ(view, rotation == 180 ? (Size{192, 32}) : (Size{32, 192}));
        const Bitmap picture = noise(view.width, view.height, rotation);
        display.draw(picture);
        display.commit();
        EXPECT_EQ(display.glass(), picture);
        EXPECT_EQ(display.canvas(), picture);
        EXPECT_EQ(display.canvas_map().cropped({0, 0, 192, 32}), picture.rotated(-rotation));

        Bitmap expected = picture;
        for (const Rect& area : {Rect{-3, 5, 11, 9}, Rect{view.width - 4, view.height - 2, 9, 9}}) {
            display.draw(noise(area.width, area.height, 1), area.x, area.y);
            expected.paste(noise(area.width, area.height, 1), area.x, area.y);
        }
        display.commit();
        EXPECT_EQ(display.glass(), expected);
        EXPECT_EQ(display.canvas_map().cropped({0, 0, 256, 64}),
                  expected.rotated(-rotation).cropped({0, 0, 256, 64}));
    }
}

TEST_F(Displays, ValuesThatWouldWrapIntoRangeAreRefused) {
    Display display = open();
    EXPECT_THROW(display.set_cells(256, 0, std::vector<Cell>(1)), UsageError);
    EXPECT_THROW(display.set_cells(0, 0, std::vector<Cell>(257)), UsageError);
    EXPECT_THROW(display.move_cursor(0, 256), UsageError);
    EXPECT_THROW(display.set_scroll(256), UsageError);
    EXPECT_THROW(display.set_shift(-256), UsageError);
    EXPECT_THROW(display.set_reverse(256), UsageError);
    EXPECT_THROW(display.set_glyph(0, Bitmap(8, 32)), UsageError);
    EXPECT_THROW(display.set_repair_period(0x100000000ms), UsageError);
    EXPECT_THROW(display.set_timing({Profile::custom, 0x100010000ns, 1ms, 1ms}), UsageError);
    EXPECT_THROW(open({.size = Size{128 + 65536, 64}}), UsageError);
}

TEST_F(Displays, AChildsInterruptIsItsOwn) {
    Display display = open();
    const pid_t child = fork();
    if (child == 0) {
        display.interrupt();
        _exit(display.wait(Display::Clock::now()) == Display::Wake::signal ? 0 : 1);
    }
    display.interrupt();
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
    EXPECT_EQ(display.wait(Display::Clock::now()), Display::Wake::signal);
    EXPECT_EQ(display.wait(Display::Clock::now()), Display::Wake::deadline);
}

TEST_F(Displays, WaitEndsAtInputOrTheDeadline) {
    Display display = open();
    const Descriptor silent(eventfd(0, 0));
    const Descriptor readable(eventfd(1, 0));
    const auto deadline = Display::Clock::now() + 5ms;
    EXPECT_EQ(display.wait(deadline, {silent.get(), -1}), Display::Wake::deadline);
    EXPECT_GE(Display::Clock::now(), deadline);
    EXPECT_EQ(display.wait(Display::Clock::time_point::max(), {silent.get(), readable.get()}),
              Display::Wake::readable);
}

}  // namespace
}  // namespace st7920::test
