// SPDX-License-Identifier: MIT
// What the Python tests, which go through the same calls, cannot reach.
#include <st7920/display.h>

#include <unistd.h>

#include <array>
#include <cerrno>
#include <thread>

#include "support.hpp"

namespace st7920::test {
namespace {

class CInterface : public InFolder {
protected:
    ~CInterface() override {
        st7920_options_free(options_);
        st7920_display_close(display_);
    }

    st7920_display* display_ =
        st7920_display_open(("sim:" + (folder / "panel").string()).c_str(), nullptr);
    st7920_options* options_ = st7920_options_new();
};

void expect_misuse(std::int64_t result, const char* cause) {
    EXPECT_EQ(errno, EINVAL);
    EXPECT_EQ(result, -1);
    EXPECT_THAT(st7920_error_cause(), HasSubstr(cause));
}

TEST_F(CInterface, RefusesWhatItDoesNotKnow) {
    expect_misuse(st7920_options_set(options_, static_cast<st7920_option>(99), 0), "no option 99");
    expect_misuse(st7920_display_get(display_, static_cast<st7920_property>(99)), "no property");
    expect_misuse(st7920_display_set(display_, ST7920_PROPERTY_WIDTH, 1), "cannot be set");
    expect_misuse(st7920_display_set(display_, ST7920_PROPERTY_POWER, 4), "no power state 4");
    expect_misuse(st7920_display_line(display_, 0, 0, 1, 1, static_cast<st7920_ink>(3)), "no ink");
    std::array<std::uint8_t, 1023> rows{};
    expect_misuse(st7920_display_screenshot(display_, rows.data(), rows.size()), "1024 bytes");
    st7920_options_set(options_, ST7920_OPTION_BOX_WIDTH, 8);
    expect_misuse(st7920_display_text(display_, "x", 1, options_), "half of a size");
}

TEST_F(CInterface, EachThreadHasItsOwnError) {
    EXPECT_EQ(st7920_display_text(display_, "\xff", 1, nullptr), -1);
    EXPECT_EQ(errno, EILSEQ);
    std::thread([] {
        EXPECT_EQ(st7920_font_open("/absent", 0), nullptr);
        EXPECT_EQ(errno, ENOENT);
    }).join();
    EXPECT_THAT(st7920_error_cause(), HasSubstr("not valid UTF-8"));
}

TEST_F(CInterface, OptionsKeepTheirFontOpen) {
    st7920_font* font = st7920_font_open(nullptr, 8);
    st7920_options_set_font(options_, font);
    st7920_font_close(font);
    EXPECT_EQ(st7920_display_text(display_, "twenty small letters", 20, options_), 0);
    EXPECT_STREQ(st7920_display_warnings(display_), "");
}

TEST_F(CInterface, WaitsForTimeInputOrAnInterruption) {
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    EXPECT_EQ(st7920_display_wait(display_, 1'000'000, ends[0]), ST7920_WAKE_TIMEOUT);
    close(ends[1]);
    EXPECT_EQ(st7920_display_wait(display_, INT64_MAX, ends[0]), ST7920_WAKE_READABLE);
    close(ends[0]);
    std::jthread other([this] { st7920_display_interrupt(display_); });
    EXPECT_EQ(st7920_display_wait(display_, -1, -1), ST7920_WAKE_SIGNAL);
}

}  // namespace
}  // namespace st7920::test
