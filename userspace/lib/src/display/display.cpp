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

}  // namespace

Display::Display(const DeviceSpec& spec, const Description& description)
    : Display(std::make_unique<Impl>()) {
    check_description(description);
    impl_->interruptions = Descriptor(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
    if (!impl_->interruptions) {
        throw_system_error(errno, "cannot open a display", "close some files");
    }
    impl_->spec = spec.text();
    impl_->open_backend = [parsed = spec.parsed_, description] {
        return std::visit([&](const auto& kind) { return open_backend(kind, description); },
                          parsed->spec);
    };
    impl_->backend = impl_->open_backend();
    impl_->info = public_info(impl_->backend->info(), spec.driver());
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
    const st7920_status status = impl_->backend->status();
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
    impl_->backend->commit(impl_->staging().changes());
    discard();
    impl_->tell_new_bus_faults();
}

void Display::discard() {
    impl_->staged.reset();
}

Display::Wake Display::wait(Clock::time_point deadline, std::initializer_list<int> fds) {
    const SignalHold hold;
    // Others may change the panel meanwhile.
    if (impl_->staged && impl_->staged->empty()) {
        discard();
    }
    std::vector<pollfd> watched = {{impl_->interruptions.get(), POLLIN, 0}};
    for (const int fd : fds) {
        watched.push_back({fd, POLLIN, 0});
    }
    do {
        const Clock::time_point next_repair = impl_->backend->repair_if_due();
        impl_->tell_new_bus_faults();
        const int ready = hold.sleep(watched, time_until(std::min(deadline, next_repair)));
        if (ready < 0 && errno != EINTR) {
            throw_system_error(errno, "cannot wait");
        }
        // First, since a handler that has just run may have called interrupt() too.
        if (eventfd_t count = 0; eventfd_read(watched[0].fd, &count) == 0 || ready < 0) {
            return Wake::signal;
        }
        if (ready > 0) {
            return Wake::readable;
        }
    } while (Clock::now() < deadline);
    return Wake::deadline;
}

void Display::interrupt() noexcept {
    eventfd_write(impl_->interruptions.get(), 1);
}

void Display::keep_repaired(bool on) {
    if (!on) {
        impl_->repair.reset();
    } else if (!impl_->repair && info().driver != Driver::kernel) {
        impl_->repair.emplace(impl_->open_backend());
    }
}

Bitmap Display::glass() const {
    return impl_->backend->glass().rotated(info().rotation);
}

void Display::refresh() {
    impl_->backend->refresh();
    impl_->tell_new_bus_faults();
}

void Display::reset() {
    if (!info().has_reset) {
        throw_error("no reset pin is wired",
                    "a refresh mends all but a line that noise has inverted", EOPNOTSUPP);
    }
    impl_->backend->reset();
    impl_->tell_new_bus_faults();
}

int Display::read_address() {
    require_read(info());
    return impl_->backend->read_address();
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
    impl_->backend->read_ram(request);
    return std::to_array(request.words);
}

SelfTest Display::self_test() {
    require_read(info());
    const struct st7920_selftest result = impl_->backend->self_test();
    return {.words = result.words,
            .faults = result.faults,
            .ram = static_cast<Ram>(result.ram),
            .line = result.line,
            .word = result.word,
            .expected = result.expected,
            .found = result.found};
}

}  // namespace st7920
