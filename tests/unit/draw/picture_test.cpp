// SPDX-License-Identifier: MIT
#include <st7920/picture.hpp>

#include <algorithm>

#include <gtest/gtest.h>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

Picture flat_picture(int width, int height, std::uint8_t grey) {
    Picture picture(width, height);
    for (int y = 0; y < height; ++y) {
        std::fill_n(picture.row(y).begin(), width, grey);
    }
    return picture;
}

int count_dots(const Bitmap& dots) {
    int count = 0;
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; x < dots.width(); ++x) {
            count += dots.get(x, y) ? 1 : 0;
        }
    }
    return count;
}

TEST(Picture, ResamplingWeighsPixelsByHowMuchOfThemIsCovered) {
    Picture picture = flat_picture(3, 1, 0);
    picture.row(0)[1] = 90;
    picture.row(0)[2] = 255;
    const Picture smaller = picture.resampled(picture.bounds(), 2, 1);
    EXPECT_EQ(smaller.row(0)[0], 30);
    EXPECT_EQ(smaller.row(0)[1], 200);
    EXPECT_THROW((void)picture.resampled({1, 0, 3, 1}, 2, 1), UsageError);
}

TEST(Picture, TheThinnestPicturesStillShow) {
    const Picture wide = flat_picture(Picture::max_side, 1, 0);
    const Picture tall = flat_picture(1, Picture::max_side, 0);
    EXPECT_EQ(count_dots(render_picture(wide, 128, 64).dots), 128);
    EXPECT_EQ(count_dots(render_picture(tall, 128, 64).dots), 64);
    EXPECT_EQ(count_dots(render_picture(tall, 128, 64, {.scaling = Scaling::fill}).dots), 128 * 64);
}

TEST(Dither, EveryGreyGetsItsShareOfDots) {
    constexpr int side = 32;
    for (const Dither method : {Dither::ordered, Dither::floyd_steinberg}) {
        for (int grey = 0; grey <= 255; grey += 5) {
            const int dots = count_dots(dither(flat_picture(side, side, grey), method));
            EXPECT_NEAR(dots, side * side * (255 - grey) / 255.0, grey % 255 == 0 ? 0 : 16) << grey;
        }
    }
}

}  // namespace
}  // namespace st7920
