// SPDX-License-Identifier: MIT
// The module's back end, on a stand-in for the module of each ABI version.
#include <st7920/text.hpp>

#include "base/core.hpp"
#include "support.hpp"

namespace st7920::test {
namespace {

class Modules : public InFolder, public testing::WithParamInterface<unsigned> {
protected:
    Modules() {
        st7920_info info{};
        info.width = 192;
        info.height = 32;
        info.features = ST7920_FEATURE_ICONS;
        st7920_screen_init(&screen, &info);
        screen.info.abi_version = GetParam();
        spy.on_ioctl = [this](unsigned command, void* argument) {
            if (GetParam() < 3 &&
                (command == ST7920_IOC_GET_SCENE || command == ST7920_IOC_SET_SCENE)) {
                return -ENOTTY;
            }
            sets += _IOC_DIR(command) == _IOC_WRITE ? 1 : 0;
            return command == ST7920_IOC_SYNC ? 0 : st7920_request(&screen, command, argument);
        };
    }

    st7920_screen screen{};
    int sets = 0;
};

TEST_P(Modules, TakeEveryKindOfChange) {
    Display display = Display::open("/dev/null");
    draw_text(display, "a中é", {.row = 1, .column = 3});
    display.draw_on_map(noise(50, 20, 1), 199, 41);
    display.set_glyph(2, noise(16, 16, 2));
    display.set_icons({1, 2, 3});
    display.set_scroll(7);
    display.set_timing({Profile::fast});
    const Bitmap canvas = display.canvas_map();
    display.commit();
    EXPECT_EQ(sets == 1, GetParam() >= 3);

    const Display other = Display::open("/dev/null");
    EXPECT_THAT(read_text(other, 1), testing::StartsWith("   a中é "));
    EXPECT_EQ(other.canvas_map(), canvas);
    EXPECT_EQ(other.glyph(2), noise(16, 16, 2));
    EXPECT_EQ(other.icons(), (Icons{1, 2, 3}));
    EXPECT_EQ(other.modes().scroll, 7);
    EXPECT_EQ(other.modes().planes, (Planes{.text = true, .canvas = true}));
    EXPECT_EQ(other.timing().profile, Profile::fast);
}

TEST_P(Modules, OnlyWaitWhenNothingIsStaged) {
    Display::open("/dev/null").commit();
    EXPECT_EQ(sets, 0);
}

INSTANTIATE_TEST_SUITE_P(Version, Modules, testing::Values(1, 2, 3));

}  // namespace
}  // namespace st7920::test
