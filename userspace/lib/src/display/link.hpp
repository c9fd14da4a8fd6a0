// SPDX-License-Identifier: MIT
#pragma once

#include <poll.h>

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "backend/backend.hpp"
#include "base/fork_safe_mutex.hpp"
#include "display/recollection.hpp"

namespace st7920 {

/// A Display's way to its back end, across faults that can pass: a bus error, a panel that is
/// unbound, a full folder, a stopped program that has the lock.
///
/// A call tries again until its patience ends. With keep_going, drawing does not wait: its changes
/// are remembered, and tend() sends them later. A panel that comes back empty gets its picture.
///
/// Another thread may call tend(), and nothing else.
class Link {
public:
    using Clock = Backend::Clock;

    Link(std::unique_ptr<Backend> backend, Driver driver);

    [[nodiscard]] const st7920_info& info() const { return info_; }
    [[nodiscard]] bool has_module_settings();

    st7920_panel panel();
    st7920_panel shown();
    st7920_status status();
    Bitmap glass();
    void commit(std::optional<st7920_scene> changes, std::optional<int> brightness = {});
    /// For the back end's other calls, which always wait.
    void use(const std::function<void(Backend&)>& call);

    int brightness();
    std::unique_ptr<Controls> controls();

    std::unique_ptr<Backend> open_front(std::uint32_t flags);
    [[nodiscard]] bool is_front() const { return is_front_; }
    [[nodiscard]] bool has_asked_for_front() const { return has_asked_for_front_; }
    FrontState front();
    /// Brings known_front() up to date, unless there is a fault. For a front screen, commit() and
    /// tend() do so too.
    void look_at_front();
    FrontState known_front();
    void leave_front() noexcept;

    /// Does what is due: another try, a look at the panel, the repair. Returns when to call it
    /// again, and throws no Error.
    Clock::time_point tend();
    /// The same for a caller that will also wake for `news`, and so may be left to sleep longer.
    Clock::time_point tend(pollfd& news);

    /// Only faults that come to light after this are told.
    void on_fault(WarningHandler handler);
    [[nodiscard]] const WarningHandler& fault_handler() const { return handler_; }
    /// Gives the handler what it has not been told yet.
    void tell_faults();

    void keep_going(bool on);
    [[nodiscard]] bool keeps_going() const { return keeps_going_; }
    /// For a forked child: what has been drawn so far is its parent's.
    void disown();

private:
    class Turn;
    using Step = std::function<void()>;

    bool attempt(const Step& step);
    bool attempt_if_due(const Step& step);
    void insist(const Step& step);
    template <typename Answer>
    Answer ask(Answer (Backend::*question)());
    void note_fault(const Error& error);
    void send(const std::optional<st7920_scene>& changes, const Step& when_taken);
    void catch_up();
    void look();

    const st7920_info info_;
    const bool is_module_;
    const bool is_front_;
    bool has_asked_for_front_ = false;
    bool keeps_going_ = false;
    WarningHandler handler_;

    /// Guards the rest.
    ForkSafeMutex mutex_;
    std::unique_ptr<Backend> backend_;
    std::optional<Recollection> recollection_;
    Clock::time_point next_look_;
    FrontState front_;
    std::optional<int> untaken_brightness_;
    bool has_worked_ = false;
    /// The panel was found again, and has yet to get its picture.
    bool is_new_ = false;
    /// It has all changes, but may not show them.
    bool is_behind_ = false;

    /// The fault that has not passed yet.
    std::exception_ptr fault_;
    Clock::duration patience_{};
    std::uint32_t retry_ms_ = 0;
    Clock::time_point next_try_;

    std::optional<Notice> untold_;
    std::string latest_cause_;
    Clock::time_point quiet_until_;
    std::uint32_t told_bus_faults_ = 0;
};

/// Tells of each of the ST7920_FAULTS among a status's flags.
void tell_bus_faults(std::uint32_t flags, const WarningHandler& handler);

}  // namespace st7920
