// SPDX-License-Identifier: MIT
#include "values/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>
#include <utility>

#include <st7920/encoding.hpp>
#include <st7920/reading.hpp>

#include "lower_case.hpp"
#include "values/job.hpp"
#include "values/json.hpp"
#include "values/unit_factor.hpp"

namespace st7920::panel {
namespace {

using State = Reading::State;

constexpr std::size_t longest_text = 1000;
constexpr std::size_t widest_graph = 256;
// A freak reading must not take up its row for good.
constexpr int widest_number = 10;
// What is read less often may be dear, as a speed test is.
constexpr Duration cheap_period = 1min;
// The journal is often on an SD card.
constexpr Duration quiet_time = 1h;

int length_of(std::string_view text) {
    return static_cast<int>(
        std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; }));
}

std::string first_line(std::string_view text) {
    text = trimmed(text);
    const std::string_view line =
        text.substr(0, std::min(text.find_first_of("\r\n"), 4 * longest_text));
    std::u32string plain =
        normalize_text(decode_text(as_text(line), "UTF-8")).substr(0, longest_text);
    std::ranges::replace_if(
        plain, [](char32_t each) { return each == U'\t' || each == U'\n'; }, U' ');
    return std::string(trimmed(encode_text(plain)));
}

/// With no `decimals`, it has three digits or all that come before the point, less final zeros.
std::string written(double number, std::optional<int> decimals) {
    const double size = std::abs(number);
    const int needed =
        size == 0 ? 0 : std::clamp(2 - static_cast<int>(std::floor(std::log10(size))), 0, 6);
    std::string text = fmt::format("{:.{}f}", number, decimals.value_or(needed));
    if (!decimals && needed > 0) {
        text.erase(text.find_last_not_of('0') + 1);
        text.erase(text.find_last_not_of('.') + 1);
    }
    return text.erase(0, text.find_first_not_of("-0.") == text.npos && text[0] == '-' ? 1 : 0);
}

/// Also that in "temp=48.3'C" or "volume: 50%".
double number_in(std::string_view text) {
    const std::size_t mark = text.find_first_of("=:");
    return parse_reading(text.substr(mark < text.find_first_of("0123456789") ? mark + 1 : 0));
}

/// Throws Error if the text will not do. Some parts of a shaped JSON value may well be words.
void set(Reading& reading, std::string text, double exact, bool is_part) {
    const auto& [scale, offset, decimals, min, max, unit] = reading.shape;
    const bool is_shaped = scale || offset || decimals;
    reading.number =
        (std::isnan(exact) ? number_in(text) : exact) * scale.value_or(1) + offset.value_or(0);
    if (std::isfinite(reading.number)) {
        text = is_shaped ? written(reading.number, decimals) : text;
        const int length = length_of(text);
        reading.width = std::max(reading.width, length <= widest_number ? length : 0);
    } else if (is_shaped && !is_part) {
        throw_error(fmt::format("'{:.40}' is no number", text));
    }
    reading.text = std::move(text);
    reading.state = State::known;
}

/// The unit of the number that set() finds. One that was worked out is taken to be in that of its
/// range, except that a built-in size is in bytes.
std::string_view unit_of_number(std::string_view text, double exact, const Shape& shape) {
    if (shape.scale || shape.offset) {
        return shape.unit;
    }
    return std::isnan(exact)         ? unit_in(text)
           : size_of(shape.unit) > 1 ? ""
                                     : std::string_view(shape.unit);
}

/// `inner`, and then `outer`.
Shape combined(const Shape& inner, const Shape& outer) {
    const double factor = outer.scale.value_or(1);
    const auto passed_on = [&](std::optional<double> number) {
        return number ? std::optional(*number * factor + outer.offset.value_or(0)) : std::nullopt;
    };
    return {inner.scale ? *inner.scale * factor : outer.scale,
            inner.offset ? passed_on(inner.offset) : outer.offset,
            outer.decimals ? outer.decimals : inner.decimals,
            outer.min ? outer.min : passed_on(inner.min),
            outer.max ? outer.max : passed_on(inner.max),
            outer.max || outer.scale || outer.offset ? outer.unit : inner.unit};
}

}  // namespace

Values::Values(const Config& config) {
    for (const Reference& reference : config.references) {
        connect(config, reference);
    }
}

void Values::connect(const Config& config, const Reference& reference) {
    Tap& tap = taps_[reference];
    tap.reference = &reference;
    tap.next_step = config.graphed.contains(reference) ? Time::min() : never;
    Shape& shape = tap.reading.shape;
    const Value* own = nullptr;
    Reference root = reference;
    for (;; root = own->from) {
        tap.keys.insert(tap.keys.begin(), root.keys.begin(), root.keys.end());
        own = config.values.contains(root.name) ? &config.values.at(root.name) : nullptr;
        if (own == nullptr) {
            break;
        }
        shape = combined(own->shape, shape);
        if (own->kind != Value::Kind::from) {
            break;
        }
    }
    root.keys.clear();
    const BuiltIn* built_in = own == nullptr ? find_built_in(root.name) : nullptr;
    Feed& feed = feeds_[root];
    if (!feed.source) {
        feed.source =
            own != nullptr ? Source::own(*own) : Source::built_in(*built_in, root.argument);
        feed.may_be_missing = own == nullptr && root.argument.empty();
    }
    feed.taps.push_back(&tap);

    for (const std::optional<double>& end : {shape.min, shape.max}) {
        const int length = end ? length_of(written(*end, shape.decimals)) : 0;
        tap.reading.width = std::max(tap.reading.width, std::min(length, widest_number));
    }
    if (built_in != nullptr && !shape.scale) {
        tap.reading.width = std::max(tap.reading.width, built_in->width);
        shape.max = built_in->is_percent ? shape.max.value_or(100) : shape.max;
    }
}

void Values::convert(Tap& tap, std::string_view unit) {
    Reading& reading = tap.reading;
    const std::string& stated = reading.shape.unit;
    const bool is_drawn = !stated.empty() || tap.next_step != never;
    // Zero is the same in any unit, and is often written with none.
    if (is_drawn && std::abs(reading.number) > 0) {
        tap.unit = tap.unit.value_or(std::string(stated.empty() ? unit : stated));
        const std::optional<double> factor =
            unit == *tap.unit ? 1 : factor_between(unit, *tap.unit);
        if (!factor && !std::exchange(tap.has_mixed_units, true)) {
            report(fmt::format("{} is '{:.40}', but is drawn as if that were in '{:.40}'",
                               tap.reference->as_written(), reading.text, *tap.unit));
        }
        tap.graph_scale = factor.value_or(1);
    }
    reading.level = reading.number * (stated.empty() ? 1 : tap.graph_scale);
}

void Values::deliver(const Feed& feed, Time now) {
    const std::optional<Sample>& sample = feed.source->latest;
    const std::string text = sample ? as_text(sample->text) : "";
    std::optional<Json> json;
    for (Tap* tap : feed.taps) {
        Reading& reading = tap->reading;
        const State before = reading.state;
        try {
            if (!sample) {
                throw_error(feed.source->failure);
            }
            if (!tap->keys.empty() && !json) {
                json.emplace(text);
            }
            const std::string line = first_line(tap->keys.empty() ? text : json->part(tap->keys));
            reading.state = State::missing;
            if (!line.empty()) {
                set(reading, line, sample->number, !tap->reference->keys.empty());
                convert(*tap, unit_of_number(line, sample->number, reading.shape));
            }
        } catch (const Error& error) {
            // One line serves for all that a source feeds.
            if (!feed.may_be_missing && (sample || tap == feed.taps[0]) &&
                before != State::missing && now >= tap->quiet_until) {
                report(fmt::format("{} has no reading: {}", tap->reference->as_written(),
                                   error.what()));
                tap->quiet_until = now + quiet_time;
            }
            reading.state = State::missing;
        }
        if (reading.state == State::missing) {
            reading.text = no_reading;
            reading.number = reading.level = NAN;
        }
        ++version_;
    }
}

Time Values::tend(Time now) {
    Job::bury();
    Time next = never;
    for (auto& [root, feed] : feeds_) {
        next = std::min(next, feed.source->tend(now));
        if (std::exchange(feed.source->has_news, false)) {
            deliver(feed, now);
        }
        for (Tap* tap : feed.taps) {
            std::deque<double>& history = tap->reading.history;
            if (now >= tap->next_step) {
                const Duration step = feed.source->every;
                tap->next_step = now - now.time_since_epoch() % step + step;
                history.resize(widest_graph, NAN);
                history.pop_front();
                history.push_back(NAN);
                ++version_;
            }
            if (!history.empty()) {
                history.back() = tap->reading.number * tap->graph_scale;
            }
            next = std::min(next, tap->next_step);
        }
    }
    return next;
}

void Values::read_again() {
    for (auto& [root, feed] : feeds_) {
        if (feed.source->every <= cheap_period) {
            feed.source->hurry();
        }
    }
}

void Values::await_first(Duration patience) {
    const auto is_awaited = [](const auto& tap) {
        return tap.second.reading.state == State::awaited;
    };
    const Time end = Clock::now() + patience;
    for (tend(Clock::now()); std::ranges::any_of(taps_, is_awaited) && Clock::now() < end;
         tend(Clock::now())) {
        std::this_thread::sleep_for(20ms);
    }
}

const Reading& Values::operator[](const Reference& reference) const {
    return taps_.at(reference).reading;
}

std::string Values::text(const Phrase& phrase) const {
    std::string text = phrase.texts[0];
    for (std::size_t index = 0; const Reference& reference : phrase.references) {
        text += (*this)[reference].text + phrase.texts[++index];
    }
    return text;
}

std::string Values::steady_text(const Phrase& phrase) const {
    std::string text = phrase.texts[0];
    for (std::size_t index = 0; const Reference& reference : phrase.references) {
        const Reading& reading = (*this)[reference];
        const std::string& after = phrase.texts[++index];
        if (reading.state != State::known || std::isfinite(reading.number)) {
            const double usual = trimmed(after).starts_with('%') ? 100 : 10;
            const int width =
                std::max(reading.width, length_of(written(usual, reading.shape.decimals)));
            text.append(std::max(width - length_of(reading.text), 0), ' ');
        }
        text += reading.text + after;
    }
    return text;
}

Reading::State Values::state_of(const Phrase& phrase) const {
    State worst = State::known;
    for (const Reference& reference : phrase.references) {
        worst = std::min(worst, (*this)[reference].state);
    }
    return worst;
}

std::optional<bool> Values::truth(const Condition& condition) const {
    const auto& [left, comparison, right] = condition;
    const std::string first = text(left);
    const std::string second = text(right);
    const bool asks_for_none = right.references.empty() && second == no_reading;
    if (std::min(state_of(left), state_of(right)) <
        (asks_for_none ? State::missing : State::known)) {
        return std::nullopt;
    }
    // Sizes, and numbers in different units, are compared as they are written. Others are compared
    // as they were before they were rounded.
    const std::string_view unit = unit_in(first);
    const std::string_view other = unit_in(second);
    const bool is_as_written = (right.references.empty() && size_of(other) > 1) ||
                               (!unit.empty() && !other.empty() && unit != other);
    const std::optional<double> factor = is_as_written ? factor_between(other, unit) : std::nullopt;
    const auto number = [&](const Phrase& side, const std::string& shown) {
        return side.references.empty() ? parse_reading(shown)
               : factor                ? number_in(shown)
                                       : (*this)[side.references[0]].number;
    };
    const double a = number(left, first);
    // 1.1 times 1000 is a little over 1100.
    const double b = factor ? parse_reading(fmt::format("{:.15g}", number(right, second) * *factor))
                            : number(right, second);
    if (comparison.empty()) {
        const std::string word = lower_case(first);
        return a != 0 && word != "no" && word != "off" && word != "false";
    }
    const bool is_equal =
        lower_case(first) == lower_case(second) ||
        ((factor || other.empty() || other == unit) && (a == b || parse_reading(first) == b));
    if (comparison[0] == '=' || comparison[0] == '!') {
        return is_equal == (comparison[0] == '=');
    }
    return std::isnan(a) || std::isnan(b) ? std::nullopt
                                          : std::optional((comparison[0] == '<' ? a < b : a > b) ||
                                                          (comparison.ends_with('=') && a == b));
}

bool Values::allows(const std::optional<Condition>& when) const {
    return !when || truth(*when).value_or(false);
}

}  // namespace st7920::panel
