// SPDX-License-Identifier: MIT
// Opening a Display, and its calls that reach the back end.
#include <fmt/core.h>
#include <poll.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "backend/description.hpp"
#include "backend/spec.hpp"
#include "base/check_index.hpp"
#include "display/display_impl.hpp"

namespace st7920 {
namespace {

std::string default_spec() {
    if (const char* named = secure_getenv("ST7920_DEVICE"); named != nullptr && *named != '\0') {
        return named;
    }
    const std::vector<std::string> panels = Display::find_panels();
    if (panels.empty()) {
        throw Error(
            "there is no /dev/st7920-N; run 'st7920-ctl doctor' to see why, or name a device "
            "such as sim:FILE with --device",
            ENODEV);
    }
    if (panels.size() > 1) {
        throw UsageError(
            fmt::format("there are {} panels; choose one, as in --device {} or ST7920_DEVICE={}",
                        panels.size(), panels[0], panels[1]));
    }
    return panels.front();
}

void require_read(const Info& info) {
    if (!info.can_read) {
        throw Error("the chip cannot be read; that takes a parallel bus with R/W wired",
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

std::vector<std::string> Display::find_panels() {
    static constexpr std::string_view prefix = "/dev/st7920-";
    std::vector<std::string> panels;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
        const std::string& path = entry.path().native();
        if (path.starts_with(prefix) && entry.is_character_file(ignored) &&
            path.find_first_not_of("0123456789", prefix.size()) == std::string::npos) {
            panels.push_back(path);
        }
    }
    std::sort(panels.begin(), panels.end(), [](const std::string& a, const std::string& b) {
        return a.size() != b.size() ? a.size() < b.size() : a < b;
    });
    return panels;
}

Display Display::open(const std::string& spec, const Description& description) {
    check_description(description);
    auto impl = std::make_unique<Impl>();
    impl->spec = spec.empty() ? default_spec() : spec;
    std::visit(
        [&](const auto& parsed) {
            impl->backend = open_backend(parsed, description);
            impl->info = public_info(impl->backend->info(), parsed.driver);
        },
        parse_spec(impl->spec));
    return Display(std::move(impl));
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
    impl_->backend->commit(impl_->staging());
    discard();
}

void Display::discard() {
    impl_->staged.reset();
}

Display::Wake Display::wait(Clock::time_point deadline, std::initializer_list<int> fds) {
    // Others may change the panel meanwhile.
    if (impl_->staged && impl_->staged->empty()) {
        discard();
    }
    std::vector<pollfd> watched;
    for (const int fd : fds) {
        watched.push_back({fd, POLLIN, 0});
    }
    do {
        const timespec timeout = time_until(std::min(deadline, impl_->backend->repair_if_due()));
        const int ready = ppoll(watched.data(), watched.size(), &timeout, nullptr);
        if (ready > 0) {
            return Wake::readable;
        }
        if (ready < 0 && errno == EINTR) {
            return Wake::signal;
        }
        if (ready < 0) {
            throw_system_error(errno, "cannot wait");
        }
    } while (Clock::now() < deadline);
    return Wake::deadline;
}

Bitmap Display::glass() const {
    return impl_->backend->glass().rotated(info().rotation);
}

void Display::refresh() {
    impl_->backend->refresh();
}

void Display::reset() {
    if (!info().has_reset) {
        throw Error("no reset pin is wired; 'st7920-ctl refresh' mends all but a stray Reverse",
                    EOPNOTSUPP);
    }
    impl_->backend->reset();
}

int Display::read_address() {
    require_read(info());
    return impl_->backend->read_address();
}

RamLine Display::read_ram(Ram ram, int line) {
    require_read(info());
    if (ram == Ram::icons && info().revision != Revision::c2) {
        throw Error("this chip has no icons; only the c2 revision does", EOPNOTSUPP);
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
