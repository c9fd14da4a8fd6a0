// SPDX-License-Identifier: MIT
// Where readings come from, and when.
#pragma once

#include <memory>
#include <optional>

#include "config/configuration.hpp"
#include "values/probes.hpp"

namespace st7920::panel {

/// One file, command or built-in value. No call waits for it.
class Source {
public:
    static std::unique_ptr<Source> own(const Value& value);
    static std::unique_ptr<Source> built_in(const BuiltIn& value, const std::string& argument);
    virtual ~Source() = default;

    /// Does what is due, and takes what has come. Returns when to call it again if no news comes.
    Time tend(Time now);
    /// Asks for a new reading as soon as can be.
    virtual void hurry() {}

    /// Nothing if it failed, took too long or is stale.
    std::optional<Sample> latest;
    /// Why there is none. With neither, the first is still to come.
    std::string failure;
    /// Whether either is new. The caller resets it.
    bool has_news = false;
    const Duration every;

protected:
    Source(Duration period, Duration stale) : every(period), stale_(stale) {}

    /// As tend(), but it throws Error when the reading has failed.
    virtual Time work(Time now) = 0;
    void take(Sample sample, Time now);

private:
    void fail(std::string why);

    Duration stale_;
    Time taken_at_ = Clock::now();
};

}  // namespace st7920::panel
