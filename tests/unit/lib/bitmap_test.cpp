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
    bitmap.invert({-4, -4, 6, INT_MAX});
    EXPECT_EQ(bitmap.cropped({-1, 0, 4, 1}), Bitmap(4, 1, Bytes{0x60}));
}

TEST(Bitmap, RefusesImpossibleSizes) {
    EXPECT_THROW(Bitmap(-1, 1), UsageError);
    EXPECT_THROW(Bitmap(Bitmap::max_side, Bitmap::max_side), UsageError);
    EXPECT_THROW(Bitmap(9, 1, Bytes{0}), UsageError);
}

}  // namespace
}  // namespace st7920::test
