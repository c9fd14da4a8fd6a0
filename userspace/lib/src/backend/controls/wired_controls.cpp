// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <linux/input.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <tuple>

#include <st7920/error.hpp>

#include "backend/controls/controls.hpp"
#include "backend/controls/wired_knob.hpp"

namespace st7920 {
namespace {

constexpr int tone_hz = 2000;
constexpr timespec tone_time = {0, 100'000'000};
// So that two beeps in a row are heard as two.
constexpr timespec silence_time = {0, 30'000'000};

// Some beepers have a bell and no tones.
void sound(int beeper, bool on) {
    std::array<input_event, 2> sounds{};
    sounds[0].type = sounds[1].type = EV_SND;
    sounds[0].code = SND_BELL;
    sounds[0].value = on ? 1 : 0;
    sounds[1].code = SND_TONE;
    sounds[1].value = on ? tone_hz : 0;
    std::ignore = write(beeper, sounds.data(), sizeof sounds);
}

// The kernel ends a tone only at the last close, and the console never closes a beeper. So the tone
// is left to a process that outlives this one: it takes no signal, and has a group and a name of
// its own. It may call only what a signal handler may.
[[noreturn]] void play_tone(int beeper) {
    setsid();
    prctl(PR_SET_NAME, "beep");
    dup2(beeper, 0);
    close_range(1, ~0U, 0);
    sound(0, true);
    nanosleep(&tone_time, nullptr);
    sound(0, false);
    nanosleep(&silence_time, nullptr);
    _exit(0);
}

class WiredControls : public Controls {
public:
    explicit WiredControls(TreeNode panel) : panel_(std::move(panel)) {}

    [[nodiscard]] bool has_knob() const override {
        return find_input_node(panel_, "knob") && find_input_node(panel_, "button");
    }

    [[nodiscard]] bool has_beeper() const override {
        return find_input_node(panel_, "beeper").has_value();
    }

    [[nodiscard]] std::unique_ptr<KnobReader> read_knob() const override {
        return std::make_unique<WiredKnob>(panel_);
    }

    void work_knob(const KnobEvent&, const FrontState&) const override {
        throw_error("only a modelled knob can be worked by a program", "name a sim: device",
                    EOPNOTSUPP);
    }

    void beep() const override {
        const std::optional<std::string> path = find_input_node(panel_, "beeper");
        if (!path) {
            throw_not_wired("beeper");
        }
        const Descriptor beeper = open_input_node(*path, O_WRONLY);
        sigset_t all;
        sigset_t before;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before);
        const pid_t player = _Fork();
        if (player == 0) {
            play_tone(beeper.get());
        }
        const int error = errno;
        if (player > 0) {
            waitpid(player, nullptr, 0);
        }
        pthread_sigmask(SIG_SETMASK, &before, nullptr);
        if (player < 0) {
            throw_system_error(error, "cannot beep");
        }
    }

private:
    TreeNode panel_;
};

}  // namespace

std::unique_ptr<Controls> wired_controls(std::optional<std::filesystem::path> node) {
    return std::make_unique<WiredControls>(std::move(node));
}

}  // namespace st7920
