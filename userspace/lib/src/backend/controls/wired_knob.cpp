// SPDX-License-Identifier: MIT
#include "backend/controls/wired_knob.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/input.h>
#include <sys/syscall.h>

#include <algorithm>
#include <array>
#include <thread>

#include <st7920/error.hpp>

#include "base/process.hpp"

namespace st7920 {
namespace {

using namespace std::chrono_literals;

constexpr auto hold_time = 700ms;
constexpr auto return_recheck = 1s;
// A holder that was killed loses the screen a moment before it loses the knob.
constexpr auto grab_patience = 500ms;

void grab(const Descriptor& device) {
    const auto deadline = KnobReader::Clock::now() + grab_patience;
    while (ioctl(device.get(), EVIOCGRAB, 1) < 0) {
        if (errno != EBUSY || KnobReader::Clock::now() >= deadline) {
            throw_system_error(errno, "cannot have the knob alone", "end the program that has it");
        }
        std::this_thread::sleep_for(5ms);
    }
}

// Only the descriptor that has grabbed a device gets its events. This finds that one even if a
// program in between, such as sudo, has closed what it inherited.
Descriptor borrow_from(int holder, const std::string& path) {
    std::error_code ignored;
    for (const auto& entry :
         std::filesystem::directory_iterator(fmt::format("/proc/{}/fd", holder), ignored)) {
        if (std::filesystem::read_symlink(entry, ignored) == path) {
            const Descriptor process = open_process(holder);
            return Descriptor(static_cast<int>(
                syscall(SYS_pidfd_getfd, process.get(), std::stoi(entry.path().filename()), 0)));
        }
    }
    return Descriptor();
}

// Returns false if the device has gone.
bool read_all(const Descriptor& device, std::vector<input_event>& all) {
    std::array<input_event, 64> some{};
    ssize_t size = 0;
    while ((size = read(device.get(), some.data(), sizeof some)) > 0) {
        all.insert(all.end(), some.begin(), some.begin() + size / sizeof(input_event));
    }
    return errno == EAGAIN;
}

KnobReader::Clock::time_point time_of(const input_event& event) {
    return KnobReader::Clock::time_point(std::chrono::seconds(event.input_event_sec) +
                                         std::chrono::microseconds(event.input_event_usec));
}

}  // namespace

void WiredKnob::follow(const FrontState& front) {
    const Role role = !front.is_ours            ? Role::bystander
                      : front.holder == creator ? Role::holder
                                                : Role::guest;
    // Closing a device takes the kernel a while, so that comes last.
    std::vector<Descriptor> former;
    if (role != role_) {
        former = close_devices();
        events.clear();
        role_ = role;
        holder_ = front.holder;
        next_try_ = {};
    }
    if (devices_.empty() && Clock::now() >= next_try_) {
        refusal_ = nullptr;
        try {
            open_devices();
        } catch (const Error& error) {
            close_devices();
            next_try_ = Clock::now() + return_recheck;
            // Devices that have gone may come back. Another program that has them may never let go.
            if (!has_worked_ || error.error_number() == EPERM || error.error_number() == EBUSY) {
                refusal_ = std::current_exception();
            }
        }
    }
    if (refusal_) {
        std::rethrow_exception(refusal_);
    }
}

void WiredKnob::open_devices() {
    for (const char* part : {"knob", "button"}) {
        const std::optional<std::string> path = find_input_node(panel_, part);
        if (!path) {
            throw_not_wired("knob");
        }
        Descriptor device =
            role_ == Role::guest ? borrow_from(holder_, *path) : open_input_node(*path, O_RDONLY);
        if (!device) {
            throw_error("the program that holds the front screen cannot pass the knob on",
                        "run both as the same user, and one who may use the knob", EPERM);
        }
        int clock = CLOCK_MONOTONIC;
        ioctl(device.get(), EVIOCSCLOCKID, &clock);
        if (role_ == Role::holder) {
            grab(device);
        }
        std::vector<input_event> stale;
        read_all(device, stale);
        watch(device.get());
        devices_.push_back(std::move(device));
    }
    // What is borrowed would keep a killed holder's grab alive, so that has to be noticed.
    if (role_ == Role::guest) {
        holders_end_ = open_process(holder_);
        watch(holders_end_.get());
    }
    has_worked_ = true;
}

// Guests and forked children share the descriptors, so closing them would not end a grab.
std::vector<Descriptor> WiredKnob::close_devices() {
    for (const Descriptor& device : devices_) {
        if (getpid() == creator) {
            forget(device.get());
        }
        if (getpid() == creator && role_ == Role::holder) {
            ioctl(device.get(), EVIOCGRAB, 0);
        }
    }
    if (const Descriptor process = std::move(holders_end_); process && getpid() == creator) {
        forget(process.get());
    }
    pressed_at_.reset();
    return std::exchange(devices_, {});
}

// A button that was down before this program had the knob makes no press.
void WiredKnob::end_press(Clock::time_point time) {
    if (const auto start = std::exchange(pressed_at_, {})) {
        const bool is_hold = time - *start >= hold_time;
        events.push_back({is_hold ? KnobEvent::Kind::hold : KnobEvent::Kind::press, 0, time});
    }
}

bool WiredKnob::is_pressed() const {
    std::array<std::uint8_t, KEY_CNT / 8> keys{};
    ioctl(devices_.back().get(), EVIOCGKEY(sizeof keys), keys.data());
    return std::ranges::any_of(keys, [](std::uint8_t bits) { return bits != 0; });
}

KnobReader::Clock::time_point WiredKnob::collect() {
    const Clock::time_point now = Clock::now();
    std::vector<input_event> all;
    if (!std::ranges::all_of(devices_, [&](const auto& device) { return read_all(device, all); })) {
        close_devices();
        next_try_ = now + return_recheck;
    }
    std::ranges::stable_sort(all, {}, time_of);
    for (const input_event& event : all) {
        if (event.type == EV_REL) {
            events.push_back({KnobEvent::Kind::turn, event.value > 0 ? 1 : -1, time_of(event)});
        } else if (event.type == EV_KEY && event.value == 1) {
            pressed_at_ = time_of(event);
        } else if (event.type == EV_KEY && event.value == 0) {
            end_press(time_of(event));
        }
    }
    if (devices_.empty()) {
        return next_try_;
    }
    if (pressed_at_ && now >= *pressed_at_ + hold_time) {
        // Its release may have gone to a program that has come in front meanwhile.
        is_pressed() ? end_press(now) : pressed_at_.reset();
    }
    return pressed_at_ ? *pressed_at_ + hold_time : Clock::time_point::max();
}

}  // namespace st7920
