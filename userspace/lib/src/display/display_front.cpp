// SPDX-License-Identifier: MIT
// A Display in front of the shared screen.
#include <fcntl.h>
#include <sys/prctl.h>

#include "display/display_impl.hpp"
#include "display/signal_hold.hpp"

namespace st7920 {

Display Display::open_front(FrontFor whom) const {
    const bool has_guests = whom == FrontFor::children;
    auto front = std::make_unique<Impl>(
        impl_->spec, info().driver, impl_->link.open_front(has_guests ? ST7920_FRONT_CHILDREN : 0));
    front->link.on_fault(impl_->link.fault_handler());
    if (has_guests) {
        // They borrow this process's hold on the knob, which Yama would forbid.
        prctl(PR_SET_PTRACER, getpid());
    }
    return Display(std::move(front));
}

void pass_interruptions(Display& from, Display& to) {
    from.impl_->follow_fork();
    to.impl_->openers_interruptions =
        Descriptor(fcntl(from.impl_->interruptions.get(), F_DUPFD_CLOEXEC, 0));
}

std::uint32_t& frame_background(Display& display) {
    return display.impl_->background;
}

bool Display::is_front() const {
    return impl_->link.is_front();
}

bool Display::is_in_front() const {
    return impl_->link.front().is_ours;
}

bool Display::wait_for_turn(Clock::time_point deadline, std::initializer_list<int> fds) {
    if (!is_front()) {
        throw_usage_error("this display is not a front screen", "open it as one");
    }
    const SignalHold hold;
    if (!impl_->link.has_asked_for_front()) {
        commit();
    }
    if (!impl_->link.known_front().is_ours) {
        if (impl_->wait(deadline, fds, Impl::Until::turn) != Wake::readable ||
            !impl_->link.known_front().is_ours) {
            return false;
        }
        impl_->link.commit({});
    }
    return true;
}

std::optional<int> Display::front_holder() const {
    const FrontState front = impl_->link.front();
    return front.is_held ? std::optional(front.holder) : std::nullopt;
}

void Display::look_at_what_shows() {
    impl_->staged.emplace(impl_->link, &Link::shown);
}

}  // namespace st7920
