// SPDX-License-Identifier: MIT
// Shows a greeting and a progress bar: hello [DEVICE]
#include <cstdio>

#include <st7920/display.hpp>
#include <st7920/text.hpp>

int main(int argc, char** argv) {
    using namespace std::chrono_literals;
    try {
        auto display = st7920::Display::open(argc > 1 ? argv[1] : "");
        st7920::draw_text(display, "Hello 世界");

        st7920::Bitmap bar(display.info().view.width, 8);
        for (int step = 1; step <= 8; ++step) {
            bar.fill({0, 0, bar.width() * step / 8, bar.height()}, true);
            display.draw(bar, 0, 20);
            display.commit();
            display.wait(st7920::Display::Clock::now() + 50ms);
        }
    } catch (const st7920::Error& error) {
        std::fprintf(stderr, "hello: %s\n", error.what());
        return 1;
    }
}
