// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>

#include <st7920/error.hpp>
#include <st7920/replay.hpp>

namespace st7920 {
namespace {

// Far more than any analyser's table has, and a bound on the work for one line.
constexpr std::size_t max_csv_columns = 256;

// Removes and returns the text before the first of `separators`.
std::string_view take_until(std::string_view& text, std::string_view separators) {
    const std::string_view part = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    return part;
}

std::string_view without_padding(std::string_view text) {
    constexpr std::string_view padding = " \t\r\"";
    text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
    return text.substr(0, text.find_last_not_of(padding) + 1);
}

bool take_hex_prefix(std::string_view& text) {
    const bool found = text.starts_with("0x") || text.starts_with("0X");
    text.remove_prefix(found ? 2 : 0);
    return found;
}

[[noreturn]] void refuse_capture(std::size_t line, std::string_view text, const char* expected) {
    throw_error(fmt::format("line {}: '{}' is not {}", line, text.substr(0, 20), expected),
                "export the MOSI bytes as binary, hex or CSV");
}

void check_capture_length(std::size_t bytes) {
    if (bytes > Capture::max_bytes) {
        throw_error(fmt::format("the capture holds more than {} bytes", Capture::max_bytes),
                    "export a shorter stretch");
    }
}

std::optional<std::uint8_t> parse_byte(std::string_view digits, int base) {
    std::uint8_t value = 0;
    const char* const end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, value, base);
    return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

void append_hex_word(Capture& capture, std::string_view word, std::size_t line) {
    std::string_view digits = word;
    // "0x0" is a byte, but a lone digit is more likely half of one.
    const std::size_t width = take_hex_prefix(digits) && digits.size() == 1 ? 1 : 2;
    do {
        const auto byte = parse_byte(digits.substr(0, width), 16);
        if (!byte || digits.size() < width) {
            refuse_capture(line, word, "a row of hex bytes");
        }
        capture.bytes.push_back(*byte);
        check_capture_length(capture.bytes.size());
        digits.remove_prefix(width);
    } while (!digits.empty());
}

Capture parse_hex_capture(std::string_view text) {
    Capture capture;
    for (std::size_t number = 1; !text.empty(); ++number) {
        std::string_view line = take_until(text, "\n");
        for (line = take_until(line, "#"); !line.empty();) {
            const std::string_view word = take_until(line, " \t\r,");
            if (!word.empty() && !word.ends_with(':')) {
                append_hex_word(capture, word, number);
            }
        }
    }
    return capture;
}

std::vector<std::string_view> csv_fields(std::string_view line) {
    std::vector<std::string_view> fields;
    bool quoted = false;
    std::size_t start = 0;
    for (std::size_t at = 0; at <= line.size() && fields.size() < max_csv_columns; ++at) {
        if (at == line.size() || (line[at] == ',' && !quoted)) {
            fields.push_back(without_padding(line.substr(start, at - start)));
            start = at + 1;
        } else if (line[at] == '"') {
            quoted = !quoted;
        }
    }
    return fields;
}

bool mentions(std::string_view title, std::string_view word) {
    return std::search(title.begin(), title.end(), word.begin(), word.end(), [](char a, char b) {
               return std::tolower(static_cast<unsigned char>(a)) == b;
           }) != title.end();
}

struct CsvLayout {
    std::size_t byte_column = 0;
    std::optional<std::size_t> time_column;
    double time_unit = 1;
};

std::optional<CsvLayout> csv_layout(std::string_view header) {
    const std::vector<std::string_view> titles = csv_fields(header);
    const auto column = [&titles](std::string_view word) -> std::optional<std::size_t> {
        const auto found = std::find_if(titles.begin(), titles.end(),
                                        [word](auto title) { return mentions(title, word); });
        return found == titles.end() ? std::nullopt : std::optional(found - titles.begin());
    };
    for (const char* word : {"mosi", "sid", "data", "value"}) {
        if (const auto bytes = column(word)) {
            CsvLayout layout = {*bytes, column("time")};
            const std::string_view time = layout.time_column ? titles[*layout.time_column] : "";
            layout.time_unit = mentions(time, "ns]")   ? 1e-9
                               : mentions(time, "us]") ? 1e-6
                               : mentions(time, "ms]") ? 1e-3
                                                       : 1;
            return layout;
        }
    }
    return std::nullopt;
}

// Calls visit(line number, fields) for each row with a byte. Others note chip select's edges.
template <typename Visit>
void for_each_csv_byte(std::string_view rows, const CsvLayout& layout, Visit visit) {
    for (std::size_t number = 2; !rows.empty(); ++number) {
        const std::vector<std::string_view> fields = csv_fields(take_until(rows, "\n"));
        if (layout.byte_column < fields.size() && !fields[layout.byte_column].empty()) {
            visit(number, fields);
        }
    }
}

std::optional<std::uint8_t> parse_csv_byte(std::string_view field, int plain_base) {
    // Saleae's "'248' (0xF8)"
    if (const auto open = field.rfind("(0x"); open != field.npos && field.ends_with(')')) {
        field = field.substr(open + 1, field.size() - open - 2);
    }
    const int base = take_hex_prefix(field) ? 16 : plain_base;
    return parse_byte(field, base);
}

std::optional<double> parse_csv_time(const std::vector<std::string_view>& fields,
                                     const CsvLayout& layout) {
    if (!layout.time_column || *layout.time_column >= fields.size()) {
        return std::nullopt;
    }
    const std::string_view field = fields[*layout.time_column];
    double time = 0;
    const auto [stop, error] = std::from_chars(field.data(), field.data() + field.size(), time);
    const bool whole = error == std::errc() && stop == field.data() + field.size();
    return whole && std::isfinite(time) ? std::optional(time * layout.time_unit) : std::nullopt;
}

Capture parse_csv_capture(std::string_view text) {
    const std::string_view header = take_until(text, "\n");
    const std::optional<CsvLayout> layout = csv_layout(header);
    if (!layout) {
        refuse_capture(1, header, "a header with a MOSI column");
    }
    // "30" may be hex or decimal. The sync bytes tell: in decimal they are 248 and 250.
    int plain_base = 16;
    std::size_t count = 0;
    for_each_csv_byte(text, *layout, [&](std::size_t, const auto& fields) {
        check_capture_length(++count);
        const std::string_view field = fields[layout->byte_column];
        plain_base = field == "248" || field == "250" ? 10 : plain_base;
    });

    Capture capture;
    for_each_csv_byte(text, *layout, [&](std::size_t line, const auto& fields) {
        const auto byte = parse_csv_byte(fields[layout->byte_column], plain_base);
        if (!byte) {
            refuse_capture(line, fields[layout->byte_column], "a byte");
        }
        capture.bytes.push_back(*byte);
        if (const auto time = parse_csv_time(fields, *layout)) {
            capture.seconds.push_back(*time);
        }
    });
    if (capture.seconds.size() != capture.bytes.size()) {
        capture.seconds.clear();
    }
    return capture;
}

// The sync bytes, 0xf8 and 0xfa, cannot occur in UTF-8.
CaptureFormat guess_capture_format(std::string_view file) {
    if (file.find('\xf8') != file.npos || file.find('\xfa') != file.npos) {
        return CaptureFormat::binary;
    }
    const std::string_view first_line = take_until(file, "\n#");
    // In "MOSI: F8, 30" the word is a label.
    const bool labelled = first_line.find(':') < first_line.find(',');
    return !labelled && csv_layout(first_line) ? CaptureFormat::csv : CaptureFormat::hex;
}

}  // namespace

Capture parse_capture(std::string_view file, CaptureFormat format) {
    if (file.size() > Capture::max_file_size) {
        throw_error(fmt::format("the capture is larger than {} MiB", Capture::max_file_size >> 20),
                    "export a shorter stretch");
    }
    if (format == CaptureFormat::automatic) {
        format = guess_capture_format(file);
    }
    if (format == CaptureFormat::binary) {
        check_capture_length(file.size());
        return {{file.begin(), file.end()}, {}};
    }
    if (constexpr std::string_view bom = "\xef\xbb\xbf"; file.starts_with(bom)) {
        file.remove_prefix(bom.size());
    }
    return format == CaptureFormat::csv ? parse_csv_capture(file) : parse_hex_capture(file);
}

}  // namespace st7920
