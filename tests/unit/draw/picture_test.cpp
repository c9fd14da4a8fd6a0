// SPDX-License-Identifier: MIT
#include <st7920/picture.hpp>

#include <algorithm>
#include <map>
#include <random>
#include <utility>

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

TEST(Dither, EachErrorGoesToFourNeighboursByFloydAndSteinbergsWeights) {
    for (const int width : {1, 2, 3, 37}) {
        std::mt19937 random(width);
        Picture picture(width, 20);
        Bitmap expected(width, picture.height());
        std::map<std::pair<int, int>, int> sixteenths;
        for (int y = 0; y < picture.height(); ++y) {
            for (int x = 0; x < width; ++x) {
                picture.row(y)[x] = random() % 256;
                const int level = picture.row(y)[x] + sixteenths[{x, y}] / 16;
                const int error = level < 128 ? level : level - 255;
                expected.set(x, y, level < 128);
                sixteenths[{x + 1, y}] += 7 * error;
                sixteenths[{x - 1, y + 1}] += 3 * error;
                sixteenths[{x, y + 1}] += 5 * error;
                sixteenths[{x + 1, y + 1}] += error;
            }
        }
        EXPECT_EQ(dither(picture, Dither::floyd_steinberg), expected) << width;
    }
}

}  // namespace
}  // namespace st7920
