// SPDX-License-Identifier: MIT
#include "values/source.hpp"

#include <algorithm>
#include <future>
#include <thread>
#include <utility>

#include "values/job.hpp"
#include "values/news.hpp"

namespace st7920::panel {
namespace {

constexpr Duration least_timeout = 5s;
// The pause before a followed command starts again doubles, until one has lasted for the longest.
constexpr Duration first_pause = 1s;
constexpr Duration longest_pause = 1min;

/// Starts a reading every so often, and never two at once.
class Polled : public Source {
public:
    Polled(Duration period, Duration timeout, Duration stale)
        : Source(period, stale),
          timeout_(timeout != 0s ? timeout : std::max(period, least_timeout)) {}

    void hurry() override { due_ = std::min(due_, Clock::now()); }

protected:
    virtual void start() = 0;
    /// Nothing while it is under way.
    virtual std::optional<Sample> result() = 0;
    virtual void give_up() = 0;

private:
    Time work(Time now) override {
        if (const Time deadline = std::exchange(deadline_, never); deadline != never) {
            if (std::optional<Sample> sample = result()) {
                take(std::move(*sample), now);
            } else if (now < deadline) {
                return deadline_ = deadline;
            } else {
                give_up();
                throw_error("it took too long", "if it needs more time, give it a 'timeout'");
            }
        }
        if (now < due_) {
            return due_;
        }
        // At round times, so that readings come together and make one picture.
        due_ = now - now.time_since_epoch() % every + every;
        start();
        return deadline_ = now + timeout_;
    }

    Duration timeout_;
    Time due_ = Time::min();
    Time deadline_ = never;
};

class Command : public Polled {
public:
    explicit Command(const Value& value)
        : Polled(value.every, value.timeout, value.stale), command_(value.origin) {}

private:
    void start() override { job_ = std::make_unique<Job>(command_, Job::Purpose::reading); }
    void give_up() override { job_.reset(); }

    std::optional<Sample> result() override {
        if (!job_->collect() && job_->output().size() <= max_output_bytes) {
            return std::nullopt;
        }
        const std::unique_ptr<Job> job = std::move(job_);
        if (job->output().size() > max_output_bytes) {
            throw_error("the command printed more than 256 KiB");
        } else if (!job->failure().empty()) {
            throw_error(job->failure());
        }
        return Sample{std::move(job->output())};
    }

    std::string command_;
    std::unique_ptr<Job> job_;
};

/// A read cannot be broken off, so each has a thread, which may outlive this.
class Probed : public Polled {
public:
    Probed(Probe probe, Duration period, Duration timeout, Duration stale)
        : Polled(period, timeout, stale), probe_(std::make_shared<Probe>(std::move(probe))) {}

private:
    [[nodiscard]] bool is_ready() const {
        return answer_.wait_for(0s) == std::future_status::ready;
    }

    void start() override {
        if (answer_.valid() && !is_ready()) {
            throw_error("it still has not answered");
        }
        std::packaged_task<Sample()> task([probe = probe_] { return (*probe)(); });
        answer_ = task.get_future();
        std::thread([task = std::move(task)]() mutable {
            task();
            news::announce();
        }).detach();
    }

    std::optional<Sample> result() override {
        return is_ready() ? std::optional(answer_.get()) : std::nullopt;
    }

    void give_up() override {}

    std::shared_ptr<Probe> probe_;
    std::future<Sample> answer_;
};

class Followed : public Source {
public:
    explicit Followed(const Value& value)
        : Source(value.every, value.stale), command_(value.origin) {}

private:
    Time work(Time now) override {
        if (!job_ && now >= due_) {
            started_at_ = now;
            due_ = now + longest_pause;
            job_ = std::make_unique<Job>(command_, Job::Purpose::reading);
        }
        if (!job_) {
            return due_;
        }
        const bool has_ended = job_->collect();
        std::string& text = job_->output();
        const std::size_t whole = text.find_last_of("\r\n") + 1;
        if (whole > 0) {
            const std::string_view lines = std::string_view(text).substr(0, whole);
            // A carriage return and its line feed may come apart.
            if (lines != "\n" || !std::exchange(ended_in_return_, false)) {
                take({std::string(last_line(lines))}, now);
            }
            ended_in_return_ = lines.ends_with('\r');
            text.erase(0, whole);
        }
        if (!has_ended && text.size() <= max_output_bytes) {
            return never;
        }
        pause_ = now - started_at_ >= longest_pause
                     ? first_pause
                     : std::clamp(2 * pause_, first_pause, longest_pause);
        due_ = now + pause_;
        const std::unique_ptr<Job> job = std::move(job_);
        throw_error(!has_ended               ? "the command printed a line of over 256 KiB"
                    : job->failure().empty() ? "the command has ended"
                                             : job->failure());
    }

    std::string command_;
    std::unique_ptr<Job> job_;
    Time started_at_;
    Time due_ = Time::min();
    Duration pause_ = {};
    bool ended_in_return_ = false;
};

class WallClock : public Source {
public:
    explicit WallClock(Probe probe) : Source(1s, 0s), probe_(std::move(probe)) {}

private:
    Time work(Time now) override {
        if (now >= due_) {
            due_ = Clock::now() + 1s - std::chrono::system_clock::now().time_since_epoch() % 1s;
            take(probe_(), now);
        }
        return due_;
    }

    Probe probe_;
    Time due_ = Time::min();
};

}  // namespace

std::unique_ptr<Source> Source::own(const Value& value) {
    if (value.kind == Value::Kind::run) {
        return std::make_unique<Command>(value);
    }
    if (value.kind == Value::Kind::follow) {
        return std::make_unique<Followed>(value);
    }
    return std::make_unique<Probed>(probe_for_file(value.origin), value.every, value.timeout,
                                    value.stale);
}

std::unique_ptr<Source> Source::built_in(const BuiltIn& value, const std::string& argument) {
    if (value.every == 0s) {
        return std::make_unique<WallClock>(value.probe_for(argument));
    }
    return std::make_unique<Probed>(value.probe_for(argument), value.every, least_timeout, 0s);
}

Time Source::tend(Time now) {
    Time next = now;
    try {
        next = work(now);
    } catch (const std::exception& error) {
        fail(error.what());
    }
    if (stale_ == 0s || !failure.empty()) {
        return next;
    }
    if (now >= taken_at_ + stale_) {
        fail("the reading is stale");
        return next;
    }
    return std::min(next, taken_at_ + stale_);
}

void Source::take(Sample sample, Time now) {
    has_news = has_news || !latest || latest->text != sample.text ||
               (latest->number != sample.number && !std::isnan(sample.number));
    taken_at_ = now - sample.age;
    latest = std::move(sample);
    failure.clear();
}

void Source::fail(std::string why) {
    has_news = has_news || failure.empty();
    latest.reset();
    failure = std::move(why);
}

}  // namespace st7920::panel
