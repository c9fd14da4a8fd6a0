// SPDX-License-Identifier: MIT
// What is behind the C interface's handles, and how its calls fail.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <fmt/core.h>

#include <st7920/display.h>
#include <st7920/display.hpp>
#include <st7920/font.hpp>
#include <st7920/reading.hpp>

struct st7920_display {
    st7920::Display display;
    std::string warnings = {};
    /// The same with the latest commit's, if it had one. A program may still hold the others.
    std::string commit_warnings = {};
    /// Since the last commit, and since the power was last set.
    bool has_drawn = false;
    /// The latest line of each kind, for the next commit's warnings.
    std::map<st7920::Warning::Kind, std::string> untold_faults = {};
    void (*handler)(const st7920_warning*, void*) = nullptr;
    void* handler_data = nullptr;
};

struct st7920_font {
    std::shared_ptr<const st7920::Font> font;
    std::optional<std::string> name;
};

struct st7920_options {
    [[nodiscard]] std::optional<double> real(st7920_option option) const {
        const auto found = values.find(option);
        return found != values.end() ? std::optional(found->second) : std::nullopt;
    }

    [[nodiscard]] std::optional<int> get(st7920_option option) const {
        const std::optional<double> value = real(option);
        return value ? std::optional(st7920::round_to_dots(*value)) : std::nullopt;
    }

    /// Two options that go together. Throws UsageError if only one is set.
    [[nodiscard]] std::optional<st7920::Size> size(st7920_option width, st7920_option height) const;

    std::map<st7920_option, double> values;
    st7920_font font;
    std::optional<std::string> array;
    std::map<char32_t, int> glyphs;
};

namespace st7920 {

/// Called while an exception is being handled. Turns it into errno, a cause and a cure.
void note_failure() noexcept;

/// Gives each warning to the program's handler, and to `keep` as a line of text.
WarningHandler warner(const st7920_display& display, WarningHandler keep);

/// The same, as the lines of st7920_display_warnings(), which it starts afresh.
WarningHandler collect_warnings(st7920_display& display);

st7920_display* new_handle(Display display);
/// A negative time is for ever.
Display::Clock::time_point deadline_in(std::int64_t timeout_ns);

/// Returns what `body` does, or 0 if that is nothing. If it throws, returns -1 or null.
template <typename Body>
auto guarded(Body body) noexcept {
    using Result = decltype(body());
    try {
        if constexpr (std::is_void_v<Result>) {
            body();
            return 0;
        } else {
            return body();
        }
    } catch (...) {
        note_failure();
        if constexpr (std::is_pointer_v<Result>) {
            return Result{};
        } else {
            return std::conditional_t<std::is_void_v<Result>, int, Result>{-1};
        }
    }
}

/// Every pointer that a program passes comes through here, unless NULL has a meaning for it.
template <typename Thing>
Thing* needed(Thing* pointer, const char* what) {
    if (pointer == nullptr) {
        throw_usage_error(fmt::format("NULL was given for the {}", what));
    }
    return pointer;
}

/// None of them needs no pointer.
template <typename Thing>
std::span<const Thing> needed(const Thing* first, std::size_t count, const char* what) {
    return {count != 0 ? needed(first, what) : first, count};
}

inline std::string_view text_at(const char* text, std::size_t length) {
    return {needed(text, length, "text").data(), length};
}

inline Display& display_of(st7920_display* display) {
    return needed(display, "display")->display;
}

/// guarded(), for a body that takes the Display and draws on it.
template <typename Body>
int drawing(st7920_display* display, Body body) noexcept {
    return guarded([&] {
        body(display_of(display));
        display->has_drawn = true;
    });
}

inline const st7920_options& or_defaults(const st7920_options* options) {
    static const st7920_options defaults;
    return options != nullptr ? *options : defaults;
}

/// The enumerator with that number, which must not be beyond `last`.
template <typename Enum>
Enum enumerator(const char* what, int value, Enum last) {
    if (value < 0 || value > static_cast<int>(last)) {
        throw_usage_error(fmt::format("there is no {} {}", what, value));
    }
    return static_cast<Enum>(value);
}

inline Ink ink_of(int ink) {
    return enumerator("ink", ink, Ink::invert);
}

}  // namespace st7920
