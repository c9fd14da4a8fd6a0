// SPDX-License-Identifier: MIT
// The knob of a sim: panel is a log beside its file, which is there while a program listens. Each
// entry names the screen that showed, and only programs that draw on that one take it.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <sys/stat.h>

#include <array>
#include <cstdlib>

#include <st7920/error.hpp>

#include "backend/controls/controls.hpp"

namespace st7920 {
namespace {

constexpr const char* log_suffix = "knob";
constexpr int most_clicks = 100'000;

struct LogEntry {
    std::uint64_t front_id;
    std::int64_t time_ns;
    std::int32_t kind;
    std::int32_t clicks;
};

class ModelledKnob : public KnobReader {
public:
    explicit ModelledKnob(StateFile state_file)
        : state_file_(std::move(state_file)), changes_(inotify_init1(IN_CLOEXEC | IN_NONBLOCK)) {
        watch(changes_.get());
        open_log();
    }

    ~ModelledKnob() override {
        if (getpid() == creator && flock(log_.get(), LOCK_EX | LOCK_NB) == 0) {
            state_file_.remove_beside(log_suffix);
        }
    }

    void follow(const FrontState& front) override { front_id_ = front.is_ours ? front.id : 0; }

private:
    void open_log() {
        // The last listener removes the log, perhaps at this very moment.
        for (struct stat facts{}; facts.st_nlink == 0; offset_ = facts.st_size) {
            log_ = state_file_.open_beside(log_suffix, O_RDONLY | O_CREAT);
            const std::string path = fmt::format("/proc/self/fd/{}", log_.get());
            if (TEMP_FAILURE_RETRY(flock(log_.get(), LOCK_SH)) < 0 ||
                inotify_add_watch(changes_.get(), path.c_str(), IN_MODIFY | IN_ATTRIB) < 0 ||
                fstat(log_.get(), &facts) < 0) {
                throw_system_error(errno, "cannot watch the modelled knob");
            }
        }
    }

    Clock::time_point collect() override {
        for (std::array<char, 1024> news{}; read(changes_.get(), news.data(), news.size()) > 0;) {
        }
        for (LogEntry entry{}; pread(log_.get(), &entry, sizeof entry, offset_) == sizeof entry;
             offset_ += sizeof entry) {
            const KnobEvent event = {static_cast<KnobEvent::Kind>(entry.kind),
                                     (entry.clicks > 0) - (entry.clicks < 0),
                                     Clock::time_point(std::chrono::nanoseconds(entry.time_ns))};
            const int count = std::clamp(entry.clicks, -most_clicks, most_clicks);
            if (entry.front_id == front_id_) {
                events.insert(events.end(), std::max(std::abs(count), 1), event);
            }
        }
        // Someone has tidied the folder.
        if (struct stat facts{}; fstat(log_.get(), &facts) == 0 && facts.st_nlink == 0) {
            open_log();
        }
        return Clock::time_point::max();
    }

    StateFile state_file_;
    Descriptor changes_;  // an inotify
    Descriptor log_;
    std::int64_t offset_ = 0;
    std::uint64_t front_id_ = 0;
};

class ModelledControls : public Controls {
public:
    explicit ModelledControls(StateFile state_file) : state_file_(std::move(state_file)) {}

    [[nodiscard]] bool has_knob() const override { return true; }
    [[nodiscard]] bool has_beeper() const override { return true; }
    void beep() const override {}

    [[nodiscard]] std::unique_ptr<KnobReader> read_knob() const override {
        return std::make_unique<ModelledKnob>(state_file_.opened_again());
    }

    void work_knob(const KnobEvent& event, const FrontState& front) const override {
        const bool is_turn = event.kind == KnobEvent::Kind::turn;
        if (is_turn && (event.clicks < -most_clicks || event.clicks > most_clicks)) {
            throw_usage_error(fmt::format("a turn cannot have {} clicks", event.clicks),
                              fmt::format("use up to {}", most_clicks));
        }
        const std::chrono::nanoseconds now = KnobReader::Clock::now().time_since_epoch();
        const LogEntry entry = {front.id, now.count(), static_cast<std::int32_t>(event.kind),
                                is_turn ? event.clicks : 0};
        const Descriptor log = state_file_.open_beside(log_suffix, O_WRONLY | O_APPEND);
        if (log && (!is_turn || event.clicks != 0) && write(log.get(), &entry, sizeof entry) < 0) {
            throw_system_error(errno, "cannot work the modelled knob");
        }
    }

private:
    StateFile state_file_;
};

}  // namespace

std::unique_ptr<Controls> modelled_controls(StateFile state_file) {
    return std::make_unique<ModelledControls>(std::move(state_file));
}

}  // namespace st7920
