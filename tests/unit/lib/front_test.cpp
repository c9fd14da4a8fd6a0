// SPDX-License-Identifier: MIT
#include <thread>

#include <st7920/dialog.hpp>
#include <st7920/text.hpp>

#include "support.hpp"

namespace st7920::test {
namespace {

class Fronts : public InFolder {
protected:
    Display open() { return Display::open("sim:" + (folder / "panel").string()); }
};

TEST_F(Fronts, OneThatWaitsDrawsUnseenAndIsUpAtOnceInItsTurn) {
    Display shared = open();
    std::optional<Display> first = shared.open_front();
    Display second = shared.open_front();
    for (int seed = 0; Display * display : {&*first, &second, &shared}) {
        display->draw(noise(128, 64, ++seed));
        display->commit();
    }
    EXPECT_TRUE(first->wait_for_turn());
    EXPECT_FALSE(second.wait_for_turn(Display::Clock::now()));
    EXPECT_EQ(shared.glass(), noise(128, 64, 1));
    EXPECT_EQ(shared.canvas(), noise(128, 64, 3));
    shared.look_at_what_shows();
    EXPECT_EQ(shared.canvas(), noise(128, 64, 1));

    first.reset();
    EXPECT_EQ(shared.glass(), noise(128, 64, 2));
    EXPECT_TRUE(second.wait_for_turn());
    EXPECT_THROW(shared.wait_for_turn(), UsageError);
}

TEST_F(Fronts, AnInterruptEndsADialogThatShowsOrWaitsAndLeavesWhatIsStaged) {
    Display display = open();
    display.draw(noise(128, 64, 1));
    std::optional<Display> holder = display.open_front();
    holder->commit();
    for (int round = 0; round < 2; ++round, holder.reset()) {
        std::thread([&] { display.interrupt(); }).join();
        EXPECT_FALSE(confirm(display, "Sure?", DialogSettings().set_time({})));
    }
    EXPECT_EQ(display.front_holder(), std::nullopt);
    display.commit();
    EXPECT_EQ(display.glass(), noise(128, 64, 1));
}

}  // namespace
}  // namespace st7920::test
