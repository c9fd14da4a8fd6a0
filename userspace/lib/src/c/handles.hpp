// SPDX-License-Identifier: MIT
// What is behind the C interface's handles, and how its calls fail.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include <fmt/core.h>

#include <st7920/display.h>
#include <st7920/display.hpp>
#include <st7920/font.hpp>

struct st7920_display {
    st7920::Display display;
    std::string warnings = {};
};

struct st7920_font {
    std::shared_ptr<const st7920::Font> font;
};

struct st7920_options {
    [[nodiscard]] std::optional<int> get(st7920_option option) const {
        const auto found = values.find(option);
        return found != values.end() ? std::optional(found->second) : std::nullopt;
    }

    /// Two options that go together. Throws UsageError if only one is set.
    [[nodiscard]] std::optional<st7920::Size> size(st7920_option width, st7920_option height) const;

    std::map<st7920_option, int> values;
    std::shared_ptr<const st7920::Font> font;
    std::map<char32_t, int> glyphs;
};

namespace st7920 {

/// Called while an exception is being handled. Turns it into errno, a cause and a cure.
void note_failure() noexcept;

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

}  // namespace st7920
