// SPDX-License-Identifier: MIT
// Files that hold the levels of pins and not bytes, and the commands that decode them.
#include <array>

#include <fmt/core.h>
#include <zlib.h>

#include <st7920/error.hpp>

#include "base/bytes.hpp"
#include "inspect/capture/exports.hpp"
#include "lower_case.hpp"

namespace st7920 {
namespace {

using namespace std::string_view_literals;

struct Channel {
    /// What its owner called it, and what sigrok-cli will.
    std::string label;
    std::string name;
};

std::string shell_word(const std::string& word) {
    constexpr std::string_view harmless =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./";
    if (word.find_first_not_of(harmless) == word.npos) {
        return word;
    }
    std::string quoted = "'";
    for (const char letter : word) {
        quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return quoted + "'";
}

/// `format` is sigrok-cli's input format, or empty for its own.
[[noreturn]] void refuse_with_command(const char* what, const std::string& path,
                                      const std::string& format, std::vector<Channel> channels) {
    // The chip's serial pins also go by their parallel names.
    const auto take = [&](std::initializer_list<std::string_view> words) -> std::string {
        for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
            const std::string label = lower_case(channel->label);
            if (std::ranges::any_of(words, [&](std::string_view word) {
                    return word.size() > 2 ? contains(label, word) : label == word;
                })) {
                std::string name = channel->name;
                channels.erase(channel);
                return name;
            }
        }
        return {};
    };
    const std::string select = take({"cs", "rs", "ss", "enable", "select"});
    std::string clock = take({"clk", "sck", "clock", "e", "en"});
    std::string data = take({"sid", "mosi", "sdi", "data", "din", "rw", "r/w"});
    const bool is_guess = clock.empty() || data.empty();
    channels.insert(channels.end(), {{"", "D0"}, {"", "D1"}});
    auto spare = channels.begin();
    clock = clock.empty() ? spare++->name : clock;
    data = data.empty() ? spare->name : data;
    const std::string decoder =
        fmt::format("spi:clk={}:mosi={}{}", clock, data,
                    select.empty() ? "" : ":cs=" + select + ":cs_polarity=active-high");
    throw_error(
        fmt::format("this is {}, with the levels of pins and not bytes", what),
        fmt::format("{}run: sigrok-cli -i {}{} -P {} -A spi=mosi-data | st7920-ctl replay -",
                    is_guess ? "check which channels are the clock and the data, and " : "",
                    shell_word(path), format.empty() ? "" : " -I " + shell_word(format),
                    shell_word(decoder)));
}

/// The start of a member near the front of a zip file, or nothing.
std::string unzip_start(std::string_view zip, std::string_view member) {
    constexpr std::size_t header_size = 30;
    for (std::size_t at = 0; (at = zip.find("PK\3\4", at)) != zip.npos; ++at) {
        const std::size_t start = at + header_size + member.size() + little_endian(zip, at + 28, 2);
        if (!has_at(zip, at + header_size, member) || start > zip.size()) {
            continue;
        }
        if (little_endian(zip, at + 8, 2) != Z_DEFLATED) {
            return std::string(zip.substr(start, little_endian(zip, at + 18, 4)));
        }
        std::string text(16384, '\0');
        z_stream stream{};
        stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(zip.data() + start));
        stream.avail_in = zip.size() - start;
        stream.next_out = reinterpret_cast<Bytef*>(text.data());
        stream.avail_out = text.size();
        if (inflateInit2(&stream, -MAX_WBITS) == Z_OK) {
            inflate(&stream, Z_FINISH);
            inflateEnd(&stream);
        }
        return text.substr(0, stream.total_out);
    }
    return {};
}

/// From the lines that start with `key`, in each of which `name_in` finds one.
template <typename Find>
std::vector<Channel> channels_in(std::string_view text, std::string_view key, Find name_in) {
    std::vector<Channel> channels;
    while (!text.empty()) {
        if (const auto line = without_padding(take_until(text, "\r\n")); line.starts_with(key)) {
            const std::string name(name_in(line));
            channels.push_back({name, name});
        }
    }
    return channels;
}

struct OtherContainer {
    std::size_t offset;
    std::string_view magic;
    const char* what;
    const char* cure;
};

constexpr const char* by_saleae = "add an SPI analyzer in Logic, and export its table as CSV";
constexpr const char* by_extracting = "unpack it, and give the capture inside";
constexpr auto other_containers = std::to_array<OtherContainer>({
    {0, "<SALEAE>", "Saleae Logic's raw data", by_saleae},
    {0, "\x7F\x01\x0A", "a session of Saleae Logic 1", by_saleae},
    {0, "\xD0\xCF\x11\xE0", "a spreadsheet", "save it as CSV"},
    {0, "\x1F\x8B", "compressed with gzip", by_extracting},
    {0, "BZh", "compressed with bzip2", by_extracting},
    {0,
     "\xFD"
     "7zXZ",
     "compressed with xz", by_extracting},
    {0, "\x28\xB5\x2F\xFD", "compressed with zstd", by_extracting},
    {0, "7z\xBC\xAF", "a 7-Zip archive", by_extracting},
    {0, "Rar!", "a RAR archive", by_extracting},
    {257, "ustar", "a tar archive", by_extracting},
});

[[noreturn]] void refuse_zip(std::string_view zip, const std::string& path) {
    if (const std::string metadata = unzip_start(zip, "metadata"); contains(metadata, "[device")) {
        refuse_with_command("a sigrok session", path, "",
                            channels_in(metadata, "probe", [](std::string_view line) {
                                return without_padding(line.substr(line.find('=') + 1));
                            }));
    }
    if (contains(zip, "meta.json") || contains(zip, "digital-")) {
        throw_error("this is a session of Saleae Logic 2", by_saleae);
    }
    if (contains(zip, "L-0/") || contains(zip, "decoders")) {
        throw_error("this is a session of DSView",
                    "add an SPI decoder there, and export its MOSI data as CSV");
    }
    throw_error("this is a zip archive or a spreadsheet", "unpack it, or save it as CSV");
}

bool is_row_of_levels(std::string_view line) {
    const std::vector<std::string_view> fields = split_fields(line, delimiter_of(line));
    // The first may be the time.
    return fields.size() >= 2 && std::all_of(fields.begin() + 1, fields.end(), [](auto field) {
               return without_padding(field) == "0" || without_padding(field) == "1";
           });
}

}  // namespace

void refuse_container(std::string_view opening, const std::string& path) {
    if (opening.starts_with("PK\3\4")) {
        refuse_zip(opening, path);
    }
    for (const OtherContainer& container : other_containers) {
        if (has_at(opening, container.offset, container.magic)) {
            throw_error(fmt::format("this is {}", container.what), container.cure);
        }
    }
    if (contains(opening, "$enddefinitions")) {
        refuse_with_command("a VCD file", path, "vcd",
                            channels_in(opening, "$var ", [](std::string_view line) {
                                for (int word = 0; word < 4; ++word) {
                                    take_until(line, " ");
                                }
                                return line.substr(0, line.find(" $end"));
                            }));
    }
    if (opening.starts_with("libsigrok ")) {
        throw_error(
            "this is sigrok-cli's drawing of the pins' levels",
            "add -P spi:clk=D0:mosi=D1 -A spi=mosi-data to that command, with your channels "
            "for the clock and the data");
    }
}

void refuse_pin_levels(const std::vector<std::string_view>& opening, const std::string& path) {
    const auto first = std::find_if_not(opening.rbegin(), opening.rend(), is_row_of_levels).base();
    if (opening.end() - first < 8 || first - opening.begin() > 20) {
        return;
    }
    const char delimiter = delimiter_of(*first);
    const std::size_t columns = split_fields(*first, delimiter).size();
    const bool has_time = std::any_of(
        first, opening.end(), [&](std::string_view line) { return line.find(delimiter) > 1; });
    std::vector<std::string_view> labels;
    for (auto line = opening.begin(); line != first; ++line) {
        // sigrok-cli names the channels in a comment, and has no use for the header.
        if (line->starts_with("; Channels") && contains(*line, ": ")) {
            labels = split_fields(line->substr(line->find(": ") + 2), ',');
        } else if (!line->ends_with(",logic")) {
            labels = line->starts_with(';') ? labels : split_fields(*line, delimiter);
        }
    }
    // Counted from the right, since the time may have no label.
    std::vector<Channel> channels(columns - (has_time ? 1 : 0));
    for (std::size_t index = 0; index < channels.size(); ++index) {
        const std::size_t from_right = channels.size() - index;
        channels[index] = {
            std::string(from_right <= labels.size() ? without_padding(*(labels.end() - from_right))
                                                    : ""),
            std::to_string(index)};
    }
    refuse_with_command("a table", path,
                        fmt::format("csv:start_line={}:header=no:column_formats={}*l{}",
                                    first - opening.begin() + 1, has_time ? "-," : "",
                                    delimiter == ','   ? ""
                                    : delimiter == ';' ? ":column_separator=;:comment_leader=#"
                                                       : ":column_separator=\t"),
                        channels);
}

}  // namespace st7920
