// SPDX-License-Identifier: MIT
#include "display/link.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "display/signal_hold.hpp"

namespace st7920 {
namespace {

// Noise is soon over. A person may be behind a panel that is away or a program that is stopped.
constexpr std::chrono::seconds short_patience(5);
constexpr std::chrono::seconds long_patience(20);
// A fault that comes back sooner than this counts as the same one, and is not told again.
constexpr std::chrono::minutes quiet_time(1);
// How soon a program that draws nothing notices that the panel was away.
constexpr std::chrono::seconds look_period(1);
// How soon one that waits for the front screen notices its turn, where nothing tells it.
constexpr std::chrono::milliseconds turn_period(50);

bool can_pass(const Error& error, bool had_access) {
    switch (error.error_number()) {
        // The request itself is refused, or the file is no panel.
        case 0:
        case EBADF:
        case EILSEQ:
        case EINVAL:
        case ELOOP:
        case EMSGSIZE:
        case ENOTTY:
        case EOPNOTSUPP:
            return false;
        // A node that has come back is closed for a moment, until udev has seen it.
        case EACCES:
        case EPERM:
        case EROFS:
            return had_access;
        default:
            return true;
    }
}

}  // namespace

/// Signals wait for its end, so that none finds the mutex locked or cuts an update short. The
/// module finishes an update by itself, so there a signal may still end the program.
class Link::Turn {
public:
    explicit Turn(Link& link)
        : block_(link.is_module_ ? SignalBlock::with_handled_endings(SignalBlock::all())
                                 : SignalBlock::all()),
          lock_(link.mutex_) {}

private:
    SignalBlock block_;
    std::lock_guard<std::mutex> lock_;
};

Link::Link(std::unique_ptr<Backend> backend, Driver driver)
    : info_(backend->info()),
      is_module_(driver == Driver::kernel),
      is_front_(backend->front_flags().has_value()),
      backend_(std::move(backend)) {}

bool Link::has_module_settings() {
    const Turn turn(*this);
    return backend_->has_module_settings();
}

// Trying

bool Link::attempt(const Step& step) {
    try {
        is_new_ = backend_->reconnect() || is_new_;
        step();
    } catch (const Error& error) {
        if (!can_pass(error, has_worked_ || fault_)) {
            throw;
        }
        note_fault(error);
        return false;
    }
    // A panel that can be read may still be failing.
    if (!is_behind_ && !(recollection_ && recollection_->has_untaken())) {
        fault_ = nullptr;
        retry_ms_ = 0;
    }
    return true;
}

bool Link::attempt_if_due(const Step& step) {
    return (!fault_ || Clock::now() >= next_try_) && attempt(step);
}

void Link::insist(const Step& step) {
    // Ctrl-C and its like end the wait. Any other signal may be a timer's, and does not.
    const SignalBlock endings(SignalBlock::with_handled_endings({}));
    for (const auto start = Clock::now();;) {
        Clock::time_point next_try;
        {
            const Turn turn(*this);
            if (attempt(step)) {
                return;
            }
            if (Clock::now() - start >= patience_ || endings.holds_back_an_ending()) {
                std::rethrow_exception(fault_);
            }
            next_try = next_try_;
        }
        tell_faults();
        std::this_thread::sleep_until(next_try);
    }
}

void Link::note_fault(const Error& error) {
    const auto now = Clock::now();
    if (!fault_ && (error.cause() != latest_cause_ || now >= quiet_until_)) {
        latest_cause_ = error.cause();
        untold_ = {Warning::Kind::passing_fault, latest_cause_ + ", so trying again", error.cure(),
                   error.error_number()};
    }
    quiet_until_ = now + quiet_time;
    fault_ = std::current_exception();
    const bool is_away = error.error_number() == ENODEV || error.error_number() == ENOENT;
    patience_ = is_away || error.error_number() == EAGAIN ? long_patience : short_patience;
    retry_ms_ = st7920_retry_ms(retry_ms_);
    next_try_ = now + std::chrono::milliseconds(retry_ms_);
}

// The steps

void Link::send(const std::optional<st7920_scene>& changes, const Step& when_taken) {
    if (untaken_brightness_) {
        backend_->set_brightness(*untaken_brightness_);
        untaken_brightness_.reset();
    }
    backend_->commit(changes, [&] {
        is_behind_ = true;
        when_taken();
    });
    is_behind_ = false;
    has_worked_ = true;
    front_ = is_front_ ? backend_->front() : front_;
}

void Link::catch_up() {
    const Step settle = [this] {
        is_new_ = false;
        recollection_->settle();
    };
    if (!recollection_ || !recollection_->has_drawn()) {
        is_new_ = false;
    } else if (is_new_) {
        send(recollection_->replacement_for(backend_->panel()), settle);
    } else if (recollection_->has_untaken()) {
        send(recollection_->untaken(), settle);
    }
}

void Link::look() {
    catch_up();
    const st7920_panel seen = backend_->panel();
    if (recollection_) {
        recollection_->see(seen);
    } else {
        recollection_.emplace(seen);
    }
    next_look_ = Clock::now() + look_period;
}

// The calls

void Link::keep_going(bool on) {
    // During a fault, the program draws on what it has seen before.
    if (!std::exchange(keeps_going_, on) && on && !recollection_) {
        const Turn turn(*this);
        attempt([this] { look(); });
    }
}

void Link::disown() {
    if (const Turn turn(*this); recollection_) {
        recollection_->disown();
    }
}

st7920_panel Link::panel() {
    const Step step = [this] { look(); };
    if (const Turn turn(*this); keeps_going_ && recollection_) {
        attempt_if_due(step);
        return recollection_->panel();
    }
    insist(step);
    const Turn turn(*this);
    return recollection_->panel();
}

template <typename Answer>
Answer Link::ask(Answer (Backend::*question)()) {
    Answer answer{};
    insist([&] { answer = (*backend_.*question)(); });
    return answer;
}

st7920_panel Link::shown() {
    return ask(&Backend::shown);
}

st7920_status Link::status() {
    return ask(&Backend::status);
}

int Link::brightness() {
    return ask(&Backend::brightness);
}

std::unique_ptr<Controls> Link::controls() {
    const Turn turn(*this);
    return backend_->controls();
}

Bitmap Link::glass() {
    // A panel that is away shows nothing.
    Bitmap glass(info_.width, info_.height);
    const Step step = [&] { glass = backend_->glass(); };
    if (keeps_going_) {
        const Turn turn(*this);
        attempt(step);
    } else {
        insist(step);
    }
    tell_faults();
    return glass;
}

void Link::commit(std::optional<st7920_scene> changes, std::optional<int> brightness) {
    if (is_front_ && !has_asked_for_front_ && !changes) {
        changes.emplace();
    }
    if (brightness) {
        const Turn turn(*this);
        untaken_brightness_ = brightness;
    }
    // Only this thread makes the recollection, so asking for it needs no turn.
    if (changes && !recollection_) {
        panel();
    }
    bool is_untaken = changes.has_value();
    const Step step = [&] {
        catch_up();
        send(is_untaken ? changes : std::nullopt, [&] {
            if (std::exchange(is_untaken, false)) {
                recollection_->add(*changes, true);
            }
        });
    };
    if (!keeps_going_) {
        insist(step);
    } else if (const Turn turn(*this); !attempt_if_due(step) && is_untaken) {
        recollection_->add(*changes, false);
    }
    has_asked_for_front_ = is_front_;
}

void Link::use(const std::function<void(Backend&)>& call) {
    insist([&] {
        catch_up();
        call(*backend_);
    });
    tell_faults();
}

Link::Clock::time_point Link::tend() {
    const Turn turn(*this);
    Clock::time_point next = Clock::now() + look_period;
    try {
        const bool is_done = attempt_if_due([&] {
            if (recollection_ && Clock::now() >= next_look_) {
                look();
            } else {
                catch_up();
            }
            front_ = is_front_ ? backend_->front() : front_;
            if (is_behind_) {
                send({}, [] {});
            }
            // Stays so if the repair throws.
            is_behind_ = true;
            next = std::min(next, backend_->repair_if_due());
            is_behind_ = false;
        });
        return is_done ? next : next_try_;
    } catch (const Error&) {
        // It cannot pass, so the program's next update will meet it, and throw it.
        return next;
    }
}

// If nobody else draws on a front screen, all that there is to look for is what the module tells.
Link::Clock::time_point Link::tend(pollfd& news) {
    const Clock::time_point next = tend();
    news = {-1, 0, 0};
    if (!has_asked_for_front_) {
        return next;
    }
    const Turn turn(*this);
    if (fault_ || backend_->descriptor() < 0) {
        return front_.is_ours ? next : std::min(next, Clock::now() + turn_period);
    }
    news = {backend_->descriptor(), static_cast<short>(front_.is_ours ? 0 : POLLPRI), 0};
    return backend_->front_flags() == ST7920_FRONT_CHILDREN ? next : Clock::time_point::max();
}

// The front screen

std::unique_ptr<Backend> Link::open_front(std::uint32_t flags) {
    std::unique_ptr<Backend> opened;
    insist([&] { opened = backend_->open_front(flags); });
    return opened;
}

FrontState Link::front() {
    return ask(&Backend::front);
}

void Link::look_at_front() {
    const Turn turn(*this);
    attempt_if_due([this] { front_ = backend_->front(); });
}

FrontState Link::known_front() {
    const Turn turn(*this);
    return front_;
}

void Link::leave_front() noexcept {
    try {
        // The module goes on trying by itself.
        if (is_module_) {
            const Turn turn(*this);
            backend_->leave_front();
        } else {
            insist([this] { backend_->leave_front(); });
        }
    } catch (const std::exception&) {
        // The turn is over all the same, and the next update shows that.
    }
}

// Telling

void Link::on_fault(WarningHandler handler) {
    const Turn turn(*this);
    handler_ = std::move(handler);
    told_bus_faults_ = backend_->bus_faults();
    untold_.reset();
}

void Link::tell_faults() {
    if (!handler_) {
        return;
    }
    std::optional<Notice> fault;
    std::uint32_t flags = 0;
    {
        const Turn turn(*this);
        fault = std::exchange(untold_, {});
        flags = backend_->bus_faults() & ~told_bus_faults_;
        told_bus_faults_ |= flags;
    }
    if (fault) {
        tell(handler_, *fault);
    }
    // Another program's Reverse is in doubt while it is being sent, which is no news.
    tell_bus_faults(flags & ~ST7920_STATUS_REVERSE_IN_DOUBT, handler_);
}

void tell_bus_faults(std::uint32_t flags, const WarningHandler& handler) {
    if ((flags & ST7920_STATUS_TOO_FAST) != 0) {
        tell(handler, {Warning::Kind::bus_too_fast,
                       "the SPI controller runs faster than asked, so delays now pace it"});
    }
    if ((flags & ST7920_STATUS_NO_CS_HIGH) != 0) {
        tell(handler,
             {Warning::Kind::no_cs_high, "the SPI controller has no active-high chip select",
              "tie the panel's CS pin high"});
    }
    if ((flags & ST7920_STATUS_REVERSE_IN_DOUBT) != 0) {
        tell(handler, {Warning::Kind::reverse_in_doubt,
                       "an update was cut short, so a line may be wrongly inverted",
                       "if one is, switch the panel and the computer off and on"});
    }
}

}  // namespace st7920
