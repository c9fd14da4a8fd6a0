// SPDX-License-Identifier: MIT
#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include <st7920/error.hpp>
#include <st7920/glyph.hpp>

namespace st7920 {
namespace {

constexpr std::u32string_view on_marks = U"#*@XxOo1\u2588";
constexpr std::u32string_view off_marks = U".-_0\u00B7";
constexpr std::u32string_view blanks = U" \t\u00A0";
/// DOS editors end a file with Ctrl-Z.
constexpr std::u32string_view trailing_blanks = U" \t\u00A0\r\n\x1A";

struct ArtRow {
    std::u32string_view marks;
    int line_number;
};

std::u32string_view trim_end(std::u32string_view text) {
    return text.substr(0, text.find_last_not_of(trailing_blanks) + 1);
}

std::vector<ArtRow> split_rows(std::u32string_view art, bool skip_blank_lines) {
    std::vector<ArtRow> rows;
    for (int line_number = 1; !art.empty(); ++line_number) {
        const std::size_t end = std::min(art.find_first_of(U"\r\n"), art.size());
        const std::u32string_view marks = trim_end(art.substr(0, end));
        if (!marks.empty() || !skip_blank_lines) {
            rows.push_back({marks, line_number});
        }
        art.remove_prefix(end);
        art.remove_prefix(art.starts_with(U"\r\n") ? 2 : std::min<std::size_t>(art.size(), 1));
    }
    return rows;
}

std::size_t common_indent(const std::vector<ArtRow>& rows) {
    std::size_t indent = std::u32string_view::npos;
    for (const ArtRow& row : rows) {
        indent = std::min(indent, row.marks.find_first_not_of(blanks));
    }
    return indent;
}

void check_marks(const ArtRow& row, std::size_t indent, const std::string& source) {
    for (std::size_t column = indent; column < row.marks.size(); ++column) {
        const char32_t mark = row.marks[column];
        if (on_marks.find(mark) == on_marks.npos && off_marks.find(mark) == off_marks.npos &&
            mark != U' ' && mark != U'\u00A0') {
            const auto code = static_cast<std::uint32_t>(mark);
            throw_error(
                fmt::format("{} has {} at line {}, column {}", source,
                            code > ' ' && code <= '~' ? fmt::format("'{}'", static_cast<char>(code))
                                                      : fmt::format("U+{:04X}", code),
                            row.line_number, column + 1),
                "draw with '#' for on and '.' for off");
        }
    }
    if (row.marks.size() > indent + glyph_size) {
        throw_error(fmt::format("{} has {} dots in line {}", source, row.marks.size() - indent,
                                row.line_number),
                    fmt::format("a glyph is at most {} wide", glyph_size));
    }
}

}  // namespace

Bitmap glyph_from_art(std::u32string_view art, const std::string& source) {
    // Where the dots that are off can be seen, blank lines and indentation are only layout.
    const bool shows_off_dots = art.find_first_of(off_marks) != art.npos;
    const std::vector<ArtRow> rows = split_rows(trim_end(art), shows_off_dots);
    if (rows.empty()) {
        throw_error(source + " is empty", "draw with '#' for on and '.' for off");
    }
    const std::size_t indent = shows_off_dots ? common_indent(rows) : 0;
    for (const ArtRow& row : rows) {
        check_marks(row, indent, source);
    }
    if (rows.size() > glyph_size) {
        throw_error(fmt::format("{} has {} rows", source, rows.size()),
                    fmt::format("a glyph is at most {} high", glyph_size));
    }

    Bitmap glyph(glyph_size, glyph_size);
    for (std::size_t y = 0; y < rows.size(); ++y) {
        for (std::size_t column = indent; column < rows[y].marks.size(); ++column) {
            glyph.set(static_cast<int>(column - indent), static_cast<int>(y),
                      on_marks.find(rows[y].marks[column]) != on_marks.npos);
        }
    }
    return glyph;
}

}  // namespace st7920
