// SPDX-License-Identifier: MIT
// The back end that does the kernel module's work in this process, with the state in a file.
//
// The file's lock and the wires are held only during a call, so any number of programs can have
// the panel open.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include <st7920/error.hpp>

#include "backend/backend.hpp"
#include "backend/description.hpp"
#include "backend/rendering.hpp"
#include "backend/transaction.hpp"

namespace st7920 {
namespace {

// How soon a waiting program notices that the repair is possible again, or has become its job.
constexpr std::chrono::seconds repair_recheck(1);
constexpr std::chrono::hours longest_model_rest(1);

// The repair's schedule counts in these.
std::uint64_t milliseconds_at(Backend::Clock::time_point moment) {
    return std::chrono::floor<std::chrono::milliseconds>(moment.time_since_epoch()).count();
}

bool is_pending(PanelState state) {
    const auto plan = std::make_unique<st7920_plan>();
    st7920_image wanted;
    st7920_screen_compose(&state.panel.shared, &wanted);
    st7920_plan_update(plan.get(), &state.sent, &wanted, &state.panel.timing);
    return plan->count != 0;
}

class InProcessBackend : public Backend {
public:
    InProcessBackend(Transport transport, const Description& description,
                     std::optional<std::uint32_t> front_flags = {})
        : transport_(std::move(transport)),
          stored_(transport_, description),
          line_(stored_.file(), stored_.info()),
          front_flags_(front_flags) {}

    [[nodiscard]] const st7920_info& info() const override { return stored_.info(); }
    bool reconnect() override { return stored_.reconnect(); }

    st7920_panel panel() override {
        const st7920_panel found = stored_.read().panel;
        if (const std::optional<FrontLine::Turn> turn = line_.own()) {
            return with_screen(found, turn->screen);
        }
        return front_flags_ ? with_empty_front(found) : found;
    }

    st7920_panel shown() override { return as_shown().panel; }

    st7920_status status() override {
        PanelState state = as_shown();
        state.status.flags |=
            (st7920_screen_is_blanked(&state.panel.shared) ? ST7920_STATUS_BLANKED : 0) |
            (is_pending(state) ? ST7920_STATUS_PENDING : 0);
        return state.status;
    }

    [[nodiscard]] std::uint32_t bus_faults() const override {
        return stored_.latest_status().flags;
    }

    // The model shows what it was really sent. A real chip cannot be asked.
    Bitmap glass() override {
        const PanelState state = as_shown();
        return state.chip ? glass_of(*state.chip, model_config(info())) : glass_of(state.panel);
    }

    void commit(const std::optional<st7920_scene>& changes,
                const std::function<void()>& when_taken) override {
        Transaction transaction(stored_, line_, transport_, when_taken);
        if (changes) {
            transaction.change(*changes, front_flags_);
        }
        transaction.update(&st7920_status::frames);
    }

    Clock::time_point repair_if_due() override {
        if (const auto now = Clock::now(); now >= next_repair_) {
            next_repair_ = now + repair_recheck;
            repair(now);
        }
        return next_repair_;
    }

    void refresh() override {
        Transaction transaction = begin();
        st7920_forget_all(&transaction.state().sent);
        transaction.update();
    }

    void reset() override {
        Transaction transaction = begin();
        st7920_sent_init(&transaction.state().sent, &info());
        transaction.update();
    }

    std::unique_ptr<Backend> open_front(std::uint32_t flags) override {
        Transport transport = transport_;
        // The program may have changed its folder since.
        transport.state_file = stored_.is_model() ? stored_.file().path() : transport.state_file;
        return std::make_unique<InProcessBackend>(transport, description_of(info()), flags);
    }

    [[nodiscard]] std::optional<std::uint32_t> front_flags() const override { return front_flags_; }

    FrontState front() override {
        const std::optional<FrontLine::Turn> first = line_.first();
        return first ? first->state : FrontState{};
    }

    void leave_front() override {
        line_.leave();
        begin().update(&st7920_status::frames);
    }

    [[nodiscard]] std::unique_ptr<Controls> controls() const override {
        return stored_.is_model() ? modelled_controls(stored_.file().opened_again())
                                  : wired_controls(transport_.tree_node);
    }

    int brightness() override { return stored_.read().brightness; }

    void set_brightness(int percent) override {
        Transaction transaction = begin();
        transaction.state().brightness = percent;
        transaction.update();
    }

    int read_address() override {
        return begin().read(
            [](const st7920_reader& reader) { return st7920_parallel_read_address(reader.bus); });
    }

    void read_ram(st7920_ram_line& line) override {
        begin().read([&](const st7920_reader& reader) { return st7920_read_line(&reader, &line); });
    }

    struct st7920_selftest self_test() override {
        struct st7920_selftest result {};
        begin().read([&result](const st7920_reader& reader) {
            st7920_image scratch;
            return st7920_selftest(&reader, &scratch, &result);
        });
        return result;
    }

private:
    Transaction begin() { return {stored_, line_, transport_}; }

    // With the screen that shows in the shared one's place. Nobody may have noticed yet that the
    // holder of the front screen was killed, so this sees to that if it is allowed to.
    PanelState as_shown() {
        if (line_.needs_mending() && access(stored_.file().path().c_str(), W_OK) == 0) {
            begin().update();
        }
        PanelState state = stored_.read();
        const std::optional<FrontLine::Turn> front = line_.first();
        if (front) {
            state.panel = with_screen(state.panel, front->screen);
        }
        return state;
    }

    void repair(Clock::time_point now) {
        const PanelState seen = as_shown();
        // A program of an earlier release, which knows of no front screen, may have drawn over it.
        if (front().is_held && is_pending(seen)) {
            begin().update();
        }
        // One program's repair is enough, however many have the panel open.
        const std::uint64_t repairs = seen.status.repairs;
        const bool is_anothers = std::exchange(repairs_seen_, repairs).value_or(repairs) != repairs;
        const bool is_off = is_anothers || st7920_screen_is_blanked(&seen.panel.shared);
        const bool is_due =
            st7920_repair_is_due(&repair_, is_off ? 0 : seen.panel.repair_ms, milliseconds_at(now));
        // Only a replay disturbs the model, and that leaves it cold.
        if (seen.sent.cold != 0) {
            model_rest_ = {};
            model_rests_until_ = {};
        }
        if (is_due && now >= model_rests_until_) {
            send_slices(now);
        }
        if (repair_.interval != 0) {
            const Clock::time_point due(std::chrono::milliseconds(repair_.due));
            next_repair_ = std::min(next_repair_, std::max(due, model_rests_until_));
        }
    }

    void send_slices(Clock::time_point now) {
        Transaction transaction = begin();
        st7920_status& status = transaction.state().status;
        const std::uint64_t bus_ns = status.bus_ns;
        // A program that was busy for several slices catches up, so that the period holds.
        status.repairs += st7920_repair_start(&repair_, &transaction.state().sent,
                                              milliseconds_at(now), ST7920_REPAIR_SLICES);
        repairs_seen_ = status.repairs;
        transaction.update();
        // The model's time is not this machine's.
        const std::chrono::nanoseconds busy(stored_.is_model() ? 0 : status.bus_ns - bus_ns);
        st7920_repair_finish(&repair_, milliseconds_at(Clock::now()) + 1,
                             std::chrono::ceil<std::chrono::milliseconds>(busy).count());
        // Each repair writes the model's file and mends nothing, so they come ever more rarely.
        if (stored_.is_model()) {
            model_rest_ = std::clamp<Clock::duration>(
                2 * model_rest_, std::chrono::milliseconds(50), longest_model_rest);
            model_rests_until_ = now + model_rest_;
        }
    }

    Transport transport_;
    StoredPanel stored_;
    FrontLine line_;
    /// Set for a back end that draws in front.
    std::optional<std::uint32_t> front_flags_;
    st7920_repair repair_{};
    std::optional<std::uint64_t> repairs_seen_;
    Clock::time_point next_repair_;
    Clock::duration model_rest_{};
    Clock::time_point model_rests_until_;
};

}  // namespace

std::unique_ptr<Backend> open_in_process(Transport transport, const Description& description) {
    if (transport.wiring && description.bus && description.bus != transport.wiring->bus) {
        throw_usage_error(fmt::format("the device spec is for a {} bus, not {}",
                                      name(transport.wiring->bus), name(*description.bus)),
                          "drop the option");
    }
    return std::make_unique<InProcessBackend>(std::move(transport), description);
}

}  // namespace st7920
