// SPDX-License-Identifier: MIT
// The tables of Saleae Logic and DSView, also as a spreadsheet saves them again.
#include <cmath>

#include "base/bytes.hpp"
#include "inspect/capture/exports.hpp"
#include "lower_case.hpp"

namespace st7920 {
namespace {

// Far more than any analyser's table has, and a bound on the work for one line.
constexpr std::size_t max_table_columns = 256;
constexpr std::size_t max_title_lines = 20;

struct TableLayout {
    std::size_t header_line = 0;
    char delimiter = ',';
    std::size_t byte_column = 0;
    std::optional<std::size_t> time_column = {};
    double time_unit = 1;
    /// How sure it is that the line is the header.
    int merit = 0;
};

std::optional<TableLayout> layout_in(std::string_view header, std::size_t number) {
    TableLayout layout = {number, delimiter_of(header)};
    const std::string lower = lower_case(header.substr(0, header.find('#')));
    // A row starts with a number, and in "MOSI: F8, 30" the word is a label. DSView's titles have
    // both.
    if (!contains(lower, "time") && (without_padding(lower).find_first_of("-0123456789") == 0 ||
                                     lower.find(':') < lower.find(layout.delimiter))) {
        return std::nullopt;
    }
    const std::vector<std::string_view> titles = split_fields(lower, layout.delimiter);
    int merit = 6;
    for (const char* word : {"mosi data", "mosi", "sid", "data", "value", "protocol result"}) {
        const auto bytes = std::ranges::find_if(titles, [word](std::string_view title) {
            return contains(title, word) && !contains(title, "bit") && !contains(title, "miso");
        });
        if (bytes == titles.end()) {
            --merit;
            continue;
        }
        layout.byte_column = bytes - titles.begin();
        layout.merit = merit + (titles.size() > 1 ? 10 : 0);
        // DSView gives each of a decoder's rows a time of its own, to its left.
        for (std::size_t column = 0; column < titles.size(); ++column) {
            if (contains(titles[column], "time") &&
                (!layout.time_column ||
                 (column < layout.byte_column && titles[column] == titles[*layout.time_column]))) {
                layout.time_column = column;
            }
        }
        const std::string_view time = layout.time_column ? titles[*layout.time_column] : "";
        layout.time_unit = contains(time, "ns]")   ? 1e-9
                           : contains(time, "us]") ? 1e-6
                           : contains(time, "ms]") ? 1e-3
                                                   : 1;
        return layout;
    }
    return std::nullopt;
}

/// "30" may be hex or decimal, and "0" a character. The sync bytes, which are none, tell.
enum class Notation { hex, decimal, characters };

/// How Saleae's programs show a byte as a character. The first takes '248', the second \xF8.
std::optional<std::uint8_t> parse_shown_character(std::string_view value) {
    if (value.size() == 1 || (value.size() == 3 && value == "' '")) {
        return value[value.size() / 2];
    }
    if (value == "COMMA") {
        return ',';
    }
    if (value.starts_with("\\x")) {
        return parse_byte(value.substr(2), 16);
    }
    if (const auto at = std::string_view("0      abtnvfr").find(value.back());
        value.size() == 2 && value[0] == '\\' && value[1] != ' ' && at != value.npos) {
        return at;
    }
    return value.size() > 2 && value.starts_with('\'') && value.ends_with('\'')
               ? parse_byte(value.substr(1, value.size() - 2), 10)
               : std::nullopt;
}

class TableReader : public ExportReader {
public:
    TableReader(const TableLayout& layout, const std::vector<std::string_view>& opening)
        : layout_(layout) {
        for (std::size_t index = layout.header_line; index < opening.size(); ++index) {
            std::string_view value = value_in(opening[index]);
            if (value == "'248'" || value == "'250'" || value.starts_with("\\x")) {
                notation_ = Notation::characters;
            }
            if (const auto first = take_until(value, " "); first == "248" || first == "250") {
                notation_ = Notation::decimal;
            }
        }
    }

    void take(std::string_view line, std::size_t number) override {
        // Rows with no byte note chip select's edges.
        const std::string_view value = number > layout_.header_line ? value_in(line) : "";
        if (value.empty() || (value == " " && notation_ != Notation::characters)) {
            return;
        }
        const std::size_t before = capture_.bytes.size();
        if (!append(value)) {
            refuse_capture(number, value, "a byte");
        }
        if (const auto time = time_in(line); time && capture_.seconds.size() == before) {
            capture_.seconds.resize(capture_.bytes.size(), *time);
        }
    }

    Capture finish() override {
        if (capture_.seconds.size() != capture_.bytes.size()) {
            capture_.seconds.clear();
        }
        return std::move(capture_);
    }

private:
    [[nodiscard]] std::string_view value_in(std::string_view line) const {
        // Logic 1's search results: "MOSI: 0xF8;  MISO: 0x00"
        if (const std::size_t label = line.find("MOSI: "); label != line.npos) {
            line.remove_prefix(label + 6);
            return without_padding(line.substr(0, line.find(';', 1)));
        }
        const std::vector<std::string_view> fields = split_fields(line, layout_.delimiter);
        const std::string_view field =
            layout_.byte_column < fields.size() ? fields[layout_.byte_column] : "";
        return field == " " || field == "\" \"" ? " " : without_padding(field);
    }

    [[nodiscard]] std::optional<double> time_in(std::string_view line) const {
        const std::vector<std::string_view> fields = split_fields(line, layout_.delimiter);
        if (!layout_.time_column || *layout_.time_column >= fields.size()) {
            return std::nullopt;
        }
        std::string field(without_padding(fields[*layout_.time_column]));
        std::ranges::replace(field, ',', '.');
        double time = 0;
        const auto [stop, error] = std::from_chars(field.data(), field.data() + field.size(), time);
        const bool whole = error == std::errc() && stop == field.data() + field.size();
        return whole && std::isfinite(time) ? std::optional(time * layout_.time_unit)
                                            : std::nullopt;
    }

    bool add(std::optional<std::uint8_t> byte) {
        capture_.bytes.push_back(byte.value_or(0));
        check_capture_length(capture_.bytes.size());
        return byte.has_value();
    }

    bool append(std::string_view value) {
        // Logic 1's "'248' (0xF8)"
        if (const auto open = value.rfind("(0x"); open != value.npos && value.ends_with(')')) {
            return add(parse_byte(value.substr(open + 3, value.size() - open - 4), 16));
        }
        if (notation_ == Notation::characters) {
            return add(parse_shown_character(value));
        }
        if (value.starts_with("0b") && value.size() >= 10) {
            std::string digits(value.substr(2));
            std::erase(digits, ' ');
            return add(parse_byte(digits, 2));
        }
        // A transfer has several.
        while (!value.empty()) {
            std::string_view word = take_until(value, " ");
            const int base = take_hex_prefix(word) || notation_ == Notation::hex ? 16 : 10;
            if (!add(parse_byte(word, base))) {
                return false;
            }
            value = without_padding(value);
        }
        return true;
    }

    TableLayout layout_;
    Notation notation_ = Notation::hex;
    Capture capture_;
};

}  // namespace

char delimiter_of(std::string_view header) {
    return std::max({',', ';', '\t'}, [&](char a, char b) {
        return split_fields(header, a).size() < split_fields(header, b).size();
    });
}

std::vector<std::string_view> split_fields(std::string_view line, char delimiter) {
    std::vector<std::string_view> fields;
    bool quoted = false;
    std::size_t start = 0;
    for (std::size_t at = 0; at <= line.size() && fields.size() < max_table_columns; ++at) {
        if (at == line.size() || (line[at] == delimiter && !quoted)) {
            fields.push_back(line.substr(start, at - start));
            start = at + 1;
        } else if (line[at] == '"') {
            quoted = !quoted;
        }
    }
    return fields;
}

std::unique_ptr<ExportReader> read_table_export(const std::vector<std::string_view>& opening) {
    std::optional<TableLayout> best;
    for (std::size_t index = 0; index < std::min(opening.size(), max_title_lines); ++index) {
        const auto layout = layout_in(opening[index], index + 1);
        if (layout && (!best || layout->merit > best->merit)) {
            best = layout;
        }
    }
    // With one column, it may be only the title of a list with labels.
    if (!best || (best->merit < 10 && contains(opening.back(), ": "))) {
        return nullptr;
    }
    return std::make_unique<TableReader>(*best, opening);
}

}  // namespace st7920
