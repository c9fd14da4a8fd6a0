// SPDX-License-Identifier: MIT
// Opening a Display, and its calls that reach the back end.
#include <sys/eventfd.h>

#include <algorithm>

#include "backend/description.hpp"
#include "backend/transport/transport.hpp"
#include "base/check_index.hpp"
#include "display/display_impl.hpp"
#include "display/signal_hold.hpp"

namespace st7920 {
namespace {

std::unique_ptr<Backend> open_backend(const ModuleSpec& spec, const Description& description) {
    return open_module(spec, description);
}

std::unique_ptr<Backend> open_backend(const auto& spec, const Description& description) {
    return open_in_process(make_transport(spec), description);
}

void require_read(const Info& info) {
    if (!info.can_read) {
        throw_error("the chip cannot be read", "that takes a parallel bus with R/W wired",
                    EOPNOTSUPP);
    }
}

timespec time_until(Display::Clock::time_point moment) {
    const auto now = Display::Clock::now();
    const std::chrono::nanoseconds left = std::max(moment, now) - now;
    const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(left);
    // An hour fits a 32-bit time_t, and the caller goes round again.
    return {static_cast<time_t>(std::min<std::int64_t>(seconds.count(), 3600)),
            static_cast<long>((left - seconds).count())};
}

Descriptor new_interruptions() {
    Descriptor events(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
    if (!events) {
        throw_system_error(errno, "cannot open a display", "close some files");
    }
    return events;
}

}  // namespace

Display::Impl::Impl(std::string given, Driver driver, std::unique_ptr<Backend> backend)
    : spec(std::move(given)),
      link(std::move(backend), driver),
      info(public_info(link.info(), driver)),
      interruptions(new_interruptions()) {}

Display::Impl::~Impl() {
    repair.reset();
    knob_reader.reset();
    if (link.is_front() && getpid() == opener) {
        link.leave_front();
    }
}

void Display::Impl::follow_fork() {
    if (process == getpid()) {
        return;
    }
    interruptions = new_interruptions();
    openers_interruptions = Descriptor();
    process = getpid();
    if (interrupted_child == process) {
        eventfd_write(interruptions.get(), 1);
    }
    link.disown();
    if (repair) {
        // Many a child is about to exec(), which would cut a repair short.
        repair.emplace(link, std::chrono::seconds(1));
    }
}

Display::Display(const DeviceSpec& spec, const Description& description) {
    check_description(description);
    impl_ = std::make_unique<Impl>(
        spec.text(), spec.driver(),
        std::visit([&](const auto& kind) { return open_backend(kind, description); },
                   spec.parsed_->spec));
}

Display Display::open(const std::string& spec, const Description& description) {
    const std::optional<DeviceSpec> named = DeviceSpec::named(spec);
    return Display(named ? *named : DeviceSpec::only_panel(), description);
}

Display::Display(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
Display::Display(Display&&) noexcept = default;
Display& Display::operator=(Display&&) noexcept = default;
Display::~Display() = default;

const std::string& Display::spec() const {
    return impl_->spec;
}

const Info& Display::info() const {
    return impl_->info;
}

Status Display::status() const {
    const st7920_status status = impl_->link.status();
    return {.blanked = (status.flags & ST7920_STATUS_BLANKED) != 0,
            .framebuffer_on = (status.flags & ST7920_STATUS_FRAMEBUFFER_ON) != 0,
            .pending = (status.flags & ST7920_STATUS_PENDING) != 0,
            .error = static_cast<int>(status.error),
            .frames = status.frames,
            .bytes = status.bytes,
            .transfers = status.transfers,
            .errors = status.errors,
            .repairs = status.repairs,
            .bus_time = std::chrono::nanoseconds(status.bus_ns)};
}

void Display::commit() {
    impl_->follow_fork();
    impl_->keep_knob_in_front();
    impl_->link.commit(impl_->staging().changes(), impl_->staging().new_brightness());
    discard();
    impl_->keep_knob_in_front();
    impl_->link.tell_faults();
}

void Display::keep_going(bool on) {
    impl_->link.keep_going(on);
}

bool Display::keeps_going() const {
    return impl_->link.keeps_going();
}

void Display::warn_of_bus_faults(const WarningHandler& handler) const {
    tell_bus_faults(impl_->link.status().flags, handler);
}

void Display::on_new_bus_fault(WarningHandler handler) {
    impl_->link.on_fault(std::move(handler));
}

void Display::discard() {
    impl_->staged.reset();
}

Display::Wake Display::wait(Clock::time_point deadline, std::initializer_list<int> fds) {
    return impl_->wait(deadline, fds, Impl::Until::woken);
}

Display::Wake Display::Impl::wait(Clock::time_point deadline, std::initializer_list<int> fds,
                                  Until until) {
    follow_fork();
    const SignalHold hold;
    const BackgroundRepair::Rest rest(repair);
    // Others may change the panel meanwhile.
    if (staged && staged->empty()) {
        staged.reset();
    }
    std::vector<pollfd> watched = {
        {}, {interruptions.get(), POLLIN, 0}, {openers_interruptions.get(), POLLIN, 0}};
    for (const int fd : fds) {
        watched.push_back({fd, POLLIN, 0});
    }
    const auto was_interrupted = [](const Descriptor& events) {
        eventfd_t count = 0;
        return events && eventfd_read(events.get(), &count) == 0;
    };
    pollfd& news = watched.front();
    do {
        const Clock::time_point due = link.tend(news);
        link.tell_faults();
        keep_knob_in_front();
        if (until == Until::turn && link.known_front().is_ours) {
            return Wake::readable;
        }
        const int ready = hold.sleep(watched, time_until(std::min(deadline, due)));
        if (ready < 0 && errno != EINTR) {
            throw_system_error(errno, "cannot wait");
        }
        // First, since a handler that has just run may have called interrupt() too.
        if (was_interrupted(interruptions) || was_interrupted(openers_interruptions) || ready < 0) {
            return Wake::signal;
        }
        if (ready > (news.revents != 0 ? 1 : 0)) {
            return Wake::readable;
        }
    } while (Clock::now() < deadline);
    return Wake::deadline;
}

void Display::interrupt() noexcept {
    // Until follow_fork(), a child's descriptor is its parent's too.
    impl_->interrupted_child = getpid();
    if (impl_->process == getpid()) {
        eventfd_write(impl_->interruptions.get(), 1);
    }
}

void Display::keep_repaired(bool on) {
    impl_->follow_fork();
    if (!on) {
        impl_->repair.reset();
    } else if (!impl_->repair) {
        impl_->repair.emplace(impl_->link, Clock::duration());
    }
}

Bitmap Display::glass() const {
    return impl_->link.glass().rotated(info().rotation);
}

void Display::refresh() {
    impl_->link.use(&Backend::refresh);
}

void Display::reset() {
    if (!info().has_reset) {
        throw_error("no reset pin is wired",
                    "a refresh mends all but a line that noise has inverted", EOPNOTSUPP);
    }
    impl_->link.use(&Backend::reset);
}

int Display::read_address() {
    require_read(info());
    int address = 0;
    impl_->link.use([&](Backend& backend) { address = backend.read_address(); });
    return address;
}

RamLine Display::read_ram(Ram ram, int line) {
    require_read(info());
    if (ram == Ram::icons && info().revision != Revision::c2) {
        throw_error("this chip has no icons", "only the c2 revision does", EOPNOTSUPP);
    }
    check_index("line", line, line_count(ram));
    st7920_ram_line request{};
    request.ram = static_cast<u8>(ram);
    request.line = line;
    impl_->link.use([&](Backend& backend) { backend.read_ram(request); });
    return std::to_array(request.words);
}

SelfTest Display::self_test() {
    require_read(info());
    struct st7920_selftest result {};
    impl_->link.use([&](Backend& backend) { result = backend.self_test(); });
    return {.words = result.words,
            .faults = result.faults,
            .ram = static_cast<Ram>(result.ram),
            .line = result.line,
            .word = result.word,
            .expected = result.expected,
            .found = result.found};
}

}  // namespace st7920
