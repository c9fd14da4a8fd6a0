// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include <st7920/export.hpp>

namespace st7920 {

/// A file or a pipe, read once from start to end.
class ST7920_API Input {
public:
    /// "-" is standard input.
    explicit Input(const std::string& path);
    Input(const Input&) = delete;
    Input& operator=(const Input&) = delete;
    ~Input();

    /// What to call it in a message.
    [[nodiscard]] const std::string& name() const noexcept { return name_; }

    /// For poll() and Display::wait(), once ready() has said no.
    [[nodiscard]] int descriptor() const noexcept { return descriptor_; }

    /// Whether read_some() would return at once, after waiting up to `patience` for that.
    [[nodiscard]] bool ready(std::chrono::milliseconds patience = {}) const;
    /// Waits for at least one byte. Returns how many it stored, or 0 at the end.
    std::size_t read_some(std::span<char> buffer);
    /// The next `count` bytes, or fewer at the end, which are left to be read.
    std::string_view peek(std::size_t count);

private:
    std::size_t read_descriptor(std::span<char> buffer);

    std::string name_;
    int descriptor_;
    std::string peeked_;
};

}  // namespace st7920
