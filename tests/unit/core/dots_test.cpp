// SPDX-License-Identifier: MIT
// What moves changes only the dots near it. tests/cli/test_flat.py asks whether a still frame
// reads.
#include <algorithm>
#include <cstdlib>

#include "rig.hpp"

namespace st7920::test {
namespace {

constexpr int farthest_effect = 28;

struct Scene {
    static constexpr int width = 128, height = 64;

    explicit Scene(u32 ground) : rgb(std::size_t{width} * height, ground) {}

    template <typename Colour>
    Scene& paint(int left, int top, int columns, int rows, Colour colour) {
        for (int y = std::max(top, 0); y < std::min(top + rows, height); ++y) {
            for (int x = std::max(left, 0); x < std::min(left + columns, width); ++x) {
                rgb[y * width + x] = colour(x, y, rgb[y * width + x]);
            }
        }
        return *this;
    }

    Scene& box(int left, int top, int columns, int rows, u32 colour) {
        return paint(left, top, columns, rows, [colour](int, int, u32) { return colour; });
    }

    Scene& lettering(int left, int top, int columns, u32 ink) {
        return paint(left, top, columns, 7, [=](int x, int y, u32 ground) {
            return (x - left) % 4 == 0 || ((x - left) % 8 < 4 && y == top + 3) ? ink : ground;
        });
    }

    Scene& photograph(int left, int top, int columns, int rows) {
        return paint(left, top, columns, rows, [](int x, int y, u32) {
            return 0x404040 + (x + y / 2 + x * y % 3) * 0x010101;
        });
    }

    std::vector<u32> rgb;
};

// Keeps the background from one frame to the next.
struct Projector {
    std::vector<bool> show(const Scene& scene) {
        std::vector<st7920_pixel> pixels(scene.rgb.size());
        for (std::size_t at = 0; at < pixels.size(); ++at) {
            pixels[at].colour = st7920_with_level(scene.rgb[at]);
        }
        st7920_picture picture =
            ST7920_FRAME(pixels.data(), Scene::width, Scene::height, background);
        st7920_find_dots(&picture);
        background = picture.background;
        std::vector<bool> dots(pixels.size());
        for (std::size_t at = 0; at < pixels.size(); ++at) {
            dots[at] = st7920_dot(ST7920_CONVERT_AUTO, &pixels[at], 0, 0);
        }
        return dots;
    }

    u32 background = 0;
};

int dots_in(const std::vector<bool>& dots, int left, int top, int columns, int rows) {
    int count = 0;
    for (int y = top; y < top + rows; ++y) {
        count += std::count(dots.begin() + y * Scene::width + left,
                            dots.begin() + y * Scene::width + left + columns, true);
    }
    return count;
}

// How far from the rectangle the farthest dot that differs is
int reach_of_change(const std::vector<bool>& before, const std::vector<bool>& after, int left,
                    int top, int columns, int rows) {
    int reach = 0;
    for (int at = 0; at < std::ssize(before); ++at) {
        const int x = at % Scene::width, y = at / Scene::width;
        if (before[at] != after[at]) {
            reach = std::max(
                {reach, left - x, x - (left + columns - 1), top - y, y - (top + rows - 1)});
        }
    }
    return reach;
}

// Half of its colours are close to its ground, or to black or white.
Scene random_scene(Random& random) {
    const u32 ground = random.below(1 << 24);
    const auto colour = [&]() -> u32 {
        const u32 near[] = {ground, 0, 0xffffff};
        return random.one_in(2) ? random.below(1 << 24)
                                : near[random.below(3)] ^ (random.below(1 << 24) & 0x1f1f1f);
    };
    Scene scene(ground);
    for (int part = 0; part < 14; ++part) {
        const int left = random.below(128), top = random.below(64), columns = 1 + random.below(70);
        if (random.one_in(8)) {
            scene.photograph(left, top, columns, 1 + random.below(40));
        } else if (random.one_in(3)) {
            scene.lettering(left, top, columns, colour());
        } else {
            scene.box(left, top, random.one_in(4) ? 2 : columns,
                      1 + random.below(random.one_in(3) ? 5 : 30), colour());
        }
    }
    return scene;
}

TEST(Dots, AChangeReachesNoFarDotWhileTheBackgroundStays) {
    Random random(32);
    int judged = 0, farthest = 0;
    for (int round = 0; round < 60; ++round) {
        Scene scene = random_scene(random);
        Projector projector;
        std::vector<bool> before = projector.show(scene);
        for (int change = 0; change < 8; ++change) {
            const int left = random.below(128), top = random.below(64);
            const int columns = 1 + random.below(8), rows = 1 + random.below(12);
            const u32 background = projector.background;
            const u32 colour = random.one_in(2) ? scene.rgb[random.below(scene.rgb.size())]
                                                : random.below(1 << 24);
            std::vector<bool> after = projector.show(scene.box(left, top, columns, rows, colour));
            if (projector.background == background) {
                farthest =
                    std::max(farthest, reach_of_change(before, after, left, top, columns, rows));
                ++judged;
            }
            before = std::move(after);
        }
    }
    EXPECT_LE(farthest, farthest_effect);
    EXPECT_GT(judged, 470);
}

struct Theme {
    u32 ground, pale, accent, ink;
};

constexpr Theme themes[] = {{0xf6f5f4, 0xcdc7c2, 0x3584e4, 0x000000},
                            {0x15171a, 0x282b30, 0x2196f3, 0xffffff},
                            {0x3584e4, 0x2a6ab8, 0xffffff, 0xffffff},
                            {0x0000aa, 0x1060d0, 0x00aaaa, 0xaaaaaa}};

TEST(Dots, ABarThatGrowsOverTheWholeFrameChangesOnlyItsEnd) {
    for (const Theme& theme : themes) {
        Projector projector;
        std::vector<bool> before = projector.show(Scene(theme.ground));
        for (int length = 1; length <= Scene::width; ++length) {
            auto after = projector.show(Scene(theme.ground).box(0, 0, length, 64, theme.accent));
            // An accent that becomes the background may be the one that is outlined.
            if (theme.accent == 0xffffff ||
                projector.background == st7920_with_level(theme.ground)) {
                ASSERT_LE(reach_of_change(before, after, length - 1, 0, 1, 64), 6)
                    << std::hex << theme.ground << std::dec << " at " << length;
            } else {
                ASSERT_GT(length, Scene::width * 0.6);
            }
            before = std::move(after);
        }
    }
}

TEST(Dots, ABarIsAsFullAsItLooks) {
    for (const Theme& theme : themes) {
        for (const int length : {0, 1, 2, 3, 5, 60, 110}) {
            const auto dots = Projector().show(Scene(theme.ground)
                                                   .box(4, 50, 120, 8, theme.pale)
                                                   .box(4, 50, length, 8, theme.accent));
            const int inside = dots_in(dots, 4, 54, 120, 1);
            EXPECT_NEAR(dots[0] ? 120 - inside : inside, length, 3) << std::hex << theme.ground;
        }
    }
}

TEST(Dots, AThinGrooveIsNoFillAndAFaintBorderShows) {
    const auto groove =
        Projector().show(Scene(0xffffff).box(8, 30, 100, 4, 0xcdc7c2).box(9, 31, 98, 2, 0xe1dedb));
    EXPECT_EQ(dots_in(groove, 12, 30, 90, 4), 2 * 90);
    // It is darker than two dark grounds, which cannot be told apart.
    const auto entry = Projector().show(
        Scene(0x353535).box(20, 20, 60, 20, 0x1b1b1b).box(21, 21, 58, 18, 0x2d2d2d));
    EXPECT_EQ(dots_in(entry, 0, 30, 128, 1) + dots_in(entry, 50, 0, 1, 64), 4);
}

TEST(Dots, AFadeTurnsTheBackgroundOverOnceThoughItWavers) {
    Projector projector;
    int turns = 0;
    bool was_on = true;
    for (int step = 0; step < 250; ++step) {
        const bool is_on = projector.show(Scene((252 - step + step % 2 * 3) * 0x010101))[0];
        turns += is_on != was_on ? 1 : 0;
        was_on = is_on;
    }
    EXPECT_EQ(turns, 1);
}

TEST(Dots, AScrollingListKeepsItsDots) {
    for (const Theme& theme : themes) {
        Projector projector;
        std::vector<std::vector<bool>> frames;
        for (int offset = 0; offset <= 48; ++offset) {
            Scene scene(theme.ground);
            // Half of it is rows of another colour, so which is the commoner keeps changing.
            for (int row = 0; row < 5; ++row) {
                const int top = 24 * row - offset;
                scene.box(0, top, 128, 24, row % 2 != 0 ? theme.pale : theme.ground);
                scene.lettering(8, top + 8, 90, theme.ink);
            }
            frames.push_back(projector.show(scene));
        }
        for (int offset = 1; offset <= 48; ++offset) {
            const auto middle = [&](int frame, int row) {
                const auto first = frames[frame].begin() + row * Scene::width;
                return std::vector<bool>(first, first + 40 * Scene::width);
            };
            ASSERT_TRUE(middle(offset, 12) == middle(offset - 1, 13))
                << std::hex << theme.ground << std::dec << " at " << offset;
        }
    }
}

TEST(Dots, TextBesideAPhotographIsCrispWhateverCameBefore) {
    for (const Theme& theme : themes) {
        const Scene words = Scene(theme.ground).lettering(54, 20, 70, theme.ink);
        const Scene player = Scene(words).photograph(4, 8, 48, 48);
        Projector projector;
        projector.show(Scene(0).photograph(0, 0, 128, 64));
        const auto dots = projector.show(player);

        EXPECT_EQ(reach_of_change(dots, Projector().show(words), 0, 4, 52, 56), 0);
        // Its mean level is 0x40 + 27.5 + 15.5 + 0.7.
        EXPECT_NEAR(dots_in(dots, 12, 16, 32, 32) / 1024.0, 107.7 / 255, 0.03);
    }
}

TEST(Dots, ASteepGradientIsDitheredWhicheverWayItRuns) {
    for (const bool is_across : {false, true}) {
        const auto dots = Projector().show(Scene(0).paint(0, 0, 128, 64, [=](int x, int y, u32) {
            return (is_across ? 2 * x : 4 * y) * 0x010101;
        }));
        EXPECT_NEAR(dots_in(dots, 24, 12, 16, 8) / 128.0, 0.25, 0.05);
    }
}

TEST(Dots, AnyNumberOfShapesShow) {
    Scene scene(0xffffff);
    for (int cell = 0; cell < 25 * 12; ++cell) {
        scene.box(1 + cell % 25 * 5, 1 + cell / 25 * 5, 4, 4, 0x40c463);
    }
    EXPECT_EQ(dots_in(Projector().show(scene), 0, 0, 128, 64), 128 * 64 - 25 * 12 * 16);
}

}  // namespace
}  // namespace st7920::test
