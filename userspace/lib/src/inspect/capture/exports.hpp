// SPDX-License-Identifier: MIT
// The forms in which logic analysers' programs save what they have caught.
#pragma once

#include <algorithm>
#include <charconv>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <st7920/replay.hpp>

namespace st7920 {

/// Reads a text export a line at a time.
class ExportReader {
public:
    virtual ~ExportReader() = default;

    virtual void take(std::string_view line, std::size_t number) = 0;
    /// Takes the front of a long line that has not ended yet, if it can, and removes that.
    virtual void take_front(std::string& /*line*/, std::size_t /*number*/) {}
    virtual Capture finish() = 0;
};

// `opening` is the file's first lines, and `path` what a command line would call the file.

/// Hex bytes, bare or with the labels of sigrok-cli and PulseView.
std::unique_ptr<ExportReader> read_hex_export();
/// Null unless the opening has the header of a table with a column of bytes.
std::unique_ptr<ExportReader> read_table_export(const std::vector<std::string_view>& opening);

// These throw, with the sigrok-cli command or the export that helps, if the file is such a one.
void refuse_container(std::string_view opening, const std::string& path);
void refuse_pin_levels(const std::vector<std::string_view>& opening, const std::string& path);

[[noreturn]] void refuse_capture(std::size_t line, std::string_view text, const char* expected);
void check_capture_length(std::size_t bytes);

/// The fields of a table's row, as they stand.
std::vector<std::string_view> split_fields(std::string_view line, char delimiter);
/// A comma, a semicolon or a tab.
char delimiter_of(std::string_view header);

/// Removes and returns the text before the first of `separators`.
inline std::string_view take_until(std::string_view& text, std::string_view separators) {
    const std::string_view part = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    return part;
}

inline std::string_view without_padding(std::string_view text) {
    constexpr std::string_view padding = " \t\"";
    text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
    return text.substr(0, text.find_last_not_of(padding) + 1);
}

inline bool take_hex_prefix(std::string_view& text) {
    const bool found = text.starts_with("0x") || text.starts_with("0X");
    text.remove_prefix(found ? 2 : 0);
    return found;
}

inline std::optional<std::uint8_t> parse_byte(std::string_view digits, int base) {
    std::uint8_t value = 0;
    const char* const end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, value, base);
    return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

}  // namespace st7920
