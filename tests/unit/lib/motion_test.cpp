// SPDX-License-Identifier: MIT
// The calls that keep running: how they are cancelled, and what each frame costs.
#include <csignal>
#include <thread>

#include <st7920/image.hpp>
#include <st7920/text.hpp>

#include "base/core.hpp"
#include "support.hpp"

namespace st7920::test {
namespace {

using namespace std::chrono_literals;

struct EndlessCall {
    const char* name;
    void (*run)(Display&);
};

const EndlessCall endless_calls[] = {
    {"scroll_text", [](Display& display) { scroll_text(display, U"Hello", {1000}); }},
    {"play_animation",
     [](Display& display) {
         play_animation(display, {{{{Bitmap(128, 64)}, 1ms}, {{noise(128, 64, 1)}, 1ms}}, 0});
     }},
    {"play_video",
     [](Display& display) {
         Input input("/dev/urandom");
         play_video(display, input, {{16, 8}, PixelFormat::gray, 1000});
     }},
    {"follow_text",
     [](Display& display) {
         Input input("/dev/urandom");
         follow_text(display, input, "latin1");
     }},
};

volatile std::sig_atomic_t signals_handled;

// Ends a call that would otherwise go on for ever.
struct Runaway {};

class Motions : public InFolder, public testing::WithParamInterface<EndlessCall> {
protected:
    Motions() {
        signals_handled = 0;
        std::signal(SIGUSR1, [](int) { signals_handled = signals_handled + 1; });
        sigset_t none;
        sigemptyset(&none);
        pthread_sigmask(SIG_SETMASK, &none, nullptr);
    }
    ~Motions() override { std::signal(SIGUSR1, SIG_DFL); }

    // A stand-in for the kernel module, which runs `act` while it sends that frame.
    Display open_module(int frame, const std::function<void()>& act) {
        st7920_info info{};
        info.width = 128;
        info.height = 64;
        st7920_panel_init(&panel, &info);
        spy.on_ioctl = [this, frame, act](unsigned command, void* argument) {
            if (command != ST7920_IOC_SYNC) {
                late_reads += frames > 0 && (_IOC_DIR(command) & _IOC_READ) != 0 ? 1 : 0;
                return st7920_request(&panel, &panel.shared, command, argument);
            }
            if (++frames > frame) {
                throw Runaway{};
            }
            if (frames == frame) {
                act();
            }
            return 0;
        };
        return Display::open("/dev/null");
    }

    st7920_panel panel{};
    int frames = 0;
    int late_reads = 0;
};

TEST_P(Motions, EndAtASignalDuringAnyCommitToTheModule) {
    for (const int frame : {1, 3}) {
        frames = 0;
        signals_handled = 0;
        Display display = open_module(frame, [] { std::raise(SIGUSR1); });
        EXPECT_NO_THROW(GetParam().run(display));
        EXPECT_EQ(signals_handled, 1);
    }
}

TEST_P(Motions, EndAtASignalDuringACommitInThisProcess) {
    Display display = Display::open("sim:" + (folder / "panel").string());
    spy.on_replacement = [] {
        if (signals_handled != 0) {
            throw Runaway{};
        }
        std::raise(SIGUSR1);
    };
    EXPECT_NO_THROW(GetParam().run(display));
    EXPECT_EQ(signals_handled, 1);
}

TEST_P(Motions, EndAtAnInterruptFromAnotherThreadWhichIsThenSpent) {
    std::optional<Display> display;
    display = open_module(2, [&] { std::thread([&] { display->interrupt(); }).join(); });
    EXPECT_NO_THROW(GetParam().run(*display));
    EXPECT_EQ(display->wait(Display::Clock::now()), Display::Wake::deadline);
}

class SlowVideo : public Motions {};

// If each frame waited to catch up, it would take several times as long as the one before.
TEST_F(SlowVideo, IsShownThoughItNeverCatchesUp) {
    Display display = open_module(12, [] { std::raise(SIGUSR1); });
    Input input("/dev/urandom");
    play_video(display, input, {{512, 512}, PixelFormat::rgb24, 10'000});
    EXPECT_EQ(frames, 12);
}

class Frames : public Motions {};

TEST_P(Frames, AfterTheFirstReadNothingBack) {
    Display display = open_module(5, [] { std::raise(SIGUSR1); });
    panel.shared.modes.planes = ST7920_PLANE_TEXT;
    panel.shared.codes[0] = 'x';
    GetParam().run(display);
    EXPECT_EQ(frames, 5);
    EXPECT_EQ(late_reads, 0);
    EXPECT_EQ(panel.shared.codes[0], ' ');
    EXPECT_EQ(panel.shared.modes.planes, ST7920_PLANE_TEXT | ST7920_PLANE_CANVAS);
}

const auto call_name = [](const auto& test) { return test.param.name; };
INSTANTIATE_TEST_SUITE_P(, Motions, testing::ValuesIn(endless_calls), call_name);
// follow_text() writes to cells, which other programs may share.
INSTANTIATE_TEST_SUITE_P(, Frames, testing::ValuesIn(endless_calls, endless_calls + 3), call_name);

}  // namespace
}  // namespace st7920::test
