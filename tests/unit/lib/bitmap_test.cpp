// SPDX-License-Identifier: MIT
#include <climits>

#include "support.hpp"

namespace st7920::test {
namespace {

using Bytes = std::vector<std::uint8_t>;

TEST(Bitmap, KeepsTheLeftmostDotInTheTopBitAndPaddingClear) {
    Bitmap bitmap(9, 2);
    bitmap.set(0, 0);
    bitmap.set(8, 1);
    bitmap.set(9, 1);
    EXPECT_EQ(bitmap, Bitmap(9, 2, Bytes{0x80, 0x7f, 0x00, 0xff}));
}

TEST(Bitmap, TurnsCounterClockwise) {
    Bitmap top_right(3, 2);
    top_right.set(2, 0);
    EXPECT_EQ(top_right.rotated(90), Bitmap(2, 3, Bytes{0x80, 0, 0}));
    EXPECT_EQ(top_right.rotated(-90), Bitmap(2, 3, Bytes{0, 0, 0x40}));
    EXPECT_THROW((void)top_right.rotated(45), UsageError);
}

TEST(Bitmap, ClipsAreasHoweverFarOut) {
    Bitmap bitmap(8, 1);
    bitmap.fill({INT_MAX, 0, INT_MAX, 1}, true);
    bitmap.paste(noise(8, 8, 1), INT_MIN, INT_MAX);
    EXPECT_FALSE(bitmap.any());
    EXPECT_FALSE(noise(8, 8, 1).cropped({INT_MIN, INT_MIN, 8, 8}).any());
    bitmap.invert({-4, -4, 6, INT_MAX});
    EXPECT_EQ(bitmap.cropped({-1, 0, 4, 1}), Bitmap(4, 1, Bytes{0x60}));
}

TEST(Bitmap, WholeBytesDoWhatSingleDotsWould) {
    std::mt19937 random(1);
    const auto from = [&random](int first, int count) { return first + int(random() % count); };
    for (unsigned round = 0; round < 500; ++round) {
        const Bitmap before = noise(from(0, 30), 3, round);
        const Rect area = {from(-20, 50), from(-2, 5), from(0, 30), from(0, 4)};
        const Bitmap source = noise(area.width, area.height, ~round);
        Bitmap pasted = before;
        Bitmap filled = before;
        Bitmap inverted = before;
        Bitmap cropped = source;
        for (int y = 0; y < area.height; ++y) {
            for (int x = 0; x < area.width; ++x) {
                const bool was_on = before.get(area.x + x, area.y + y);
                pasted.set(area.x + x, area.y + y, source.get(x, y));
                filled.set(area.x + x, area.y + y, round % 2 == 0);
                inverted.set(area.x + x, area.y + y, !was_on);
                cropped.set(x, y, was_on);
            }
        }
        const auto after = [&before](auto change) {
            Bitmap bitmap = before;
            change(bitmap);
            return bitmap;
        };
        ASSERT_EQ(after([&](Bitmap& bitmap) { bitmap.paste(source, area.x, area.y); }), pasted);
        ASSERT_EQ(after([&](Bitmap& bitmap) { bitmap.fill(area, round % 2 == 0); }), filled);
        ASSERT_EQ(after([&](Bitmap& bitmap) { bitmap.invert(area); }), inverted);
        ASSERT_EQ(before.cropped(area), cropped);
    }
}

TEST(Bitmap, RefusesImpossibleSizes) {
    EXPECT_THROW(Bitmap(-1, 1), UsageError);
    EXPECT_THROW(Bitmap(Bitmap::max_side, Bitmap::max_side), UsageError);
    EXPECT_THROW(Bitmap(9, 1, Bytes{0}), UsageError);
}

}  // namespace
}  // namespace st7920::test
