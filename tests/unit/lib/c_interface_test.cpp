// SPDX-License-Identifier: MIT
// What the Python tests, which go through the same calls, cannot reach.
#include <st7920/display.h>

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cmath>
#include <functional>
#include <thread>
#include <tuple>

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

TEST_F(CInterface, AFaultIsToldInPartsAndWithTheNextCommitAsText) {
    std::vector<std::tuple<st7920_warning_kind, int, std::string>> told;
    st7920_display_on_warning(
        display_,
        [](const st7920_warning* warning, void* all) {
            static_cast<decltype(told)*>(all)->emplace_back(warning->kind, warning->value,
                                                            warning->cause);
        },
        &told);
    st7920_display_keep_going(display_, true);
    st7920_display_text(display_, "Hi", 2, nullptr);
    fs::remove(folder / "panel");
    EXPECT_EQ(st7920_display_commit(display_), 0);
    EXPECT_THAT(told, testing::ElementsAre(testing::FieldsAre(ST7920_WARNING_PASSING_FAULT, ENODEV,
                                                              HasSubstr("has been removed"))));
    EXPECT_THAT(st7920_display_warnings(display_), HasSubstr("has been removed"));
}

TEST_F(CInterface, ANullIsMisuse) {
    const auto ink = ST7920_INK_SET;
    const std::array<std::uint8_t, 32> rows{};
    const std::function<std::int64_t()> calls[] = {
        [] { return st7920_display_commit(nullptr); },
        [] { return st7920_display_refresh(nullptr); },
        [] { return st7920_display_wait(nullptr, 0, -1); },
        [] { return st7920_display_get(nullptr, ST7920_PROPERTY_WIDTH); },
        [] { return st7920_display_set(nullptr, ST7920_PROPERTY_POWER, 0); },
        [] { return st7920_display_clear(nullptr); },
        [] { return st7920_display_text(nullptr, "x", 1, nullptr); },
        [] { return st7920_display_marquee(nullptr, "x", 1, nullptr); },
        [] { return st7920_display_spec(nullptr) != nullptr ? 0 : -1; },
        [] { return st7920_display_warnings(nullptr) != nullptr ? 0 : -1; },
        [] { return st7920_font_height(nullptr); },
        [] { return st7920_font_width(nullptr, "x", 1); },
        [] { return st7920_options_set(nullptr, ST7920_OPTION_X, 0); },
        [] { return st7920_options_add_glyph(nullptr, '@', 0); },
        [] { return std::isnan(st7920_parse_reading(nullptr)) ? -1 : 0; },
        [&] { return st7920_display_bitmap(nullptr, 0, 0, 8, 1, rows.data()); },
        [&] { return st7920_display_text(display_, nullptr, 1, nullptr); },
        [&] { return st7920_display_image(display_, nullptr, nullptr); },
        [&] { return st7920_display_play(display_, nullptr, nullptr); },
        [&] { return st7920_display_glyph(display_, 0, nullptr); },
        [&] { return st7920_display_glyph_art(display_, 0, nullptr); },
        [&] { return st7920_display_glyph_file(display_, 0, nullptr, nullptr); },
        [&] { return st7920_display_stencil(display_, 0, 0, 8, 1, nullptr, ink); },
        [&] { return st7920_display_frame(display_, nullptr, 32768, 0); },
        [&] { return st7920_display_screenshot(display_, nullptr, 1024); },
        [&] { return st7920_display_graph(display_, 0, 0, 9, 9, nullptr, 2, NAN, NAN, ink); },
        [&] { return st7920_display_polygon(display_, nullptr, 3, false, ink); },
        [&] { return st7920_display_qr_at(display_, 0, 0, nullptr, 2, ink); }};
    for (const auto& call : calls) {
        errno = 0;
        expect_misuse(call(), "NULL was given");
    }
    st7920_display_discard(nullptr);
    st7920_display_interrupt(nullptr);
    st7920_options_set_font(nullptr, nullptr);
    EXPECT_EQ(st7920_display_graph(display_, 0, 0, 9, 9, nullptr, 0, NAN, NAN, ink), 0);
}

TEST_F(CInterface, AnOptionCanBeTakenBack) {
    st7920_options_set(options_, ST7920_OPTION_ROW, 9);
    st7920_options_set(options_, ST7920_OPTION_COLUMN, 99);
    EXPECT_EQ(st7920_options_unset(options_, ST7920_OPTION_ROW), 0);
    expect_misuse(st7920_display_text(display_, "x", 1, options_), "no column 99");
    EXPECT_EQ(st7920_options_reset(options_), 0);
    EXPECT_EQ(st7920_display_text(display_, "x", 1, options_), 0);
}

TEST_F(CInterface, ACommitAddsAWarningOfABlankedDisplay) {
    st7920_display_set(display_, ST7920_PROPERTY_POWER, ST7920_POWER_BLANK);
    st7920_display_text(display_, "seventeen letters", 17, nullptr);
    const char* const held = st7920_display_warnings(display_);
    st7920_display_commit(display_);
    EXPECT_STREQ(held, "the text was cut off\n");
    EXPECT_THAT(st7920_display_warnings(display_), HasSubstr("off\nthe display is blanked"));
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
