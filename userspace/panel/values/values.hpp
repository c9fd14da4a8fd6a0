// SPDX-License-Identifier: MIT
#pragma once

#include <deque>

#include "values/source.hpp"

namespace st7920::panel {

/// What one reference stands for at present.
struct Reading {
    enum class State : std::uint8_t { awaited, missing, known };

    State state = State::awaited;
    /// One line, fit to be drawn.
    std::string text{no_reading};
    double number = NAN;
    /// For a bar: the number in the unit of its range.
    double level = NAN;
    /// The most characters that it has had as a number, or is known to reach.
    int width = 0;
    Shape shape;
    /// For a graph: its numbers at even steps, of which the last is the present one.
    std::deque<double> history;
};

/// The readings that a Config needs, kept up to date. That has to outlive it.
class Values {
public:
    explicit Values(const Config& config);

    /// Takes what has come and starts what is due. Returns when to call it again if no news comes.
    Time tend(Time now);
    /// Goes on with that until all have a first reading or have failed, or for so long.
    void await_first(Duration patience);
    /// For when a command may have changed them.
    void read_again();
    /// Grows whenever anything below has changed.
    [[nodiscard]] std::uint64_t version() const { return version_; }

    [[nodiscard]] const Reading& operator[](const Reference& reference) const;
    [[nodiscard]] std::string text(const Phrase& phrase) const;
    /// The same with spaces before each number, so that nothing moves as its digits come and go.
    [[nodiscard]] std::string steady_text(const Phrase& phrase) const;
    /// Nothing if a reading for it is missing.
    [[nodiscard]] std::optional<bool> truth(const Condition& condition) const;
    [[nodiscard]] bool allows(const std::optional<Condition>& when) const;

private:
    struct Tap {
        Reading reading;
        std::vector<std::string> keys;
        const Reference* reference = nullptr;
        Time next_step = never;
        /// That of its range, or else of its first number, and what takes the latest one to that.
        std::optional<std::string> unit;
        double graph_scale = 1;
        bool has_mixed_units = false;
        Time quiet_until = Time::min();
    };

    struct Feed {
        std::unique_ptr<Source> source;
        std::vector<Tap*> taps;
        /// Many a computer has no temperature or no network, which is not worth a line.
        bool may_be_missing = false;
    };

    void connect(const Config& config, const Reference& reference);
    static void convert(Tap& tap, std::string_view unit);
    void deliver(const Feed& feed, Time now);
    [[nodiscard]] Reading::State state_of(const Phrase& phrase) const;

    std::map<Reference, Tap> taps_;
    std::map<Reference, Feed> feeds_;
    std::uint64_t version_ = 0;
};

}  // namespace st7920::panel
