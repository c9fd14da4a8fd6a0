// SPDX-License-Identifier: MIT
// Reads a capture in pieces, so that only its bytes are ever held.
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include <st7920/error.hpp>
#include <st7920/replay.hpp>

#include "base/bytes.hpp"
#include "base/decoding.hpp"
#include "inspect/capture/exports.hpp"

namespace st7920 {
namespace {

/// How much of a file decides what it is.
constexpr std::size_t capture_opening_size = std::size_t{1} << 20;
constexpr std::size_t max_capture_line = std::size_t{32} << 20;

void check_capture_file_size(std::uint64_t bytes) {
    if (bytes > Capture::max_file_size) {
        throw_error(fmt::format("the capture is larger than {} MiB", Capture::max_file_size >> 20),
                    "export a shorter stretch");
    }
}

/// The chip's traffic is sync bytes, and bytes whose low half is zero. A capture that began in the
/// middle of a byte is `shift` bits out.
bool is_traffic(std::string_view bytes, int shift) {
    std::size_t syncs = 0;
    std::size_t halves = 0;
    std::size_t zeros = 0;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        const unsigned byte = big_endian(bytes, at, 2) >> (8 - shift) & 0xFF;
        syncs += byte == 0xF8 || byte == 0xFA ? 1 : 0;
        halves += byte != 0 && (byte & 0x0F) == 0 ? 1 : 0;
        zeros += byte == 0 ? 1 : 0;
    }
    // Pins' levels with the spare channels high look like sync bytes, and have nothing else of
    // these.
    const bool has_data = halves + zeros >= syncs / 2 || syncs == bytes.size();
    return syncs > 0 && has_data && 2 * (syncs + halves) > bytes.size() - zeros;
}

bool is_text(std::string_view bytes) {
    const auto others = std::ranges::count_if(
        bytes, [](unsigned char byte) { return (byte > 0 && byte < '\t') || byte >= 0xF8; });
    // Two of them may be UTF-16's mark.
    return others <= 2 + std::ssize(bytes) / 50;
}

/// Leaves out the last if it may be incomplete, and blank ones at the end.
std::vector<std::string_view> first_lines(std::string_view text, bool is_whole) {
    std::vector<std::string_view> lines;
    while (!text.empty() && (is_whole || text.find_first_of("\r\n") != text.npos)) {
        const char* const start = text.data();
        lines.push_back(take_until(text, "\r\n"));
        text.remove_prefix(text.starts_with('\n') && start[lines.back().size()] == '\r' ? 1 : 0);
    }
    while (!lines.empty() && lines.back().empty()) {
        lines.pop_back();
    }
    return lines;
}

class CaptureReader {
public:
    CaptureReader(std::string_view opening, CaptureFormat format, const std::string& path) {
        refuse_container(opening, path);
        const bool is_open = format == CaptureFormat::automatic;
        if (format == CaptureFormat::binary || (is_open && is_traffic(opening, 0))) {
            return;
        }
        if (is_open && !is_text(opening)) {
            for (int shift = 1; shift < 8; ++shift) {
                if (is_traffic(opening, shift)) {
                    return;
                }
            }
            throw_error("this is neither text nor the chip's bytes",
                        "export the SPI decoder's MOSI bytes as CSV or hex, or state that the "
                        "format is binary");
        }
        const std::string text = SourceText().next(opening);
        const auto lines = first_lines(text, opening.size() < capture_opening_size);
        refuse_pin_levels(lines, path);
        text_ = format != CaptureFormat::hex ? read_table_export(lines) : nullptr;
        if (!text_ && format == CaptureFormat::csv) {
            refuse_capture(1, lines.empty() ? "" : lines.front(), "a header with a MOSI column");
        }
        text_ = text_ ? std::move(text_) : read_hex_export();
    }

    void feed(std::string_view bytes) {
        check_capture_file_size(size_ += bytes.size());
        if (!text_) {
            check_capture_length(size_);
            binary_.insert(binary_.end(), bytes.begin(), bytes.end());
            return;
        }
        for (const char byte : source_.next(bytes)) {
            take(byte);
        }
    }

    Capture finish() {
        if (!text_) {
            return {std::move(binary_), {}};
        }
        end_line();
        return text_->finish();
    }

private:
    void take(char byte) {
        if (std::exchange(previous_, byte) == '\r' && byte == '\n') {
            return;
        }
        if (byte == '\r' || byte == '\n') {
            return end_line();
        }
        line_ += byte;
        if (line_.size() % capture_opening_size == 0) {
            text_->take_front(line_, number_);
        }
        if (line_.size() >= max_capture_line) {
            refuse_capture(number_, line_, "a line of less than 32 MiB");
        }
    }

    void end_line() {
        text_->take(line_, number_++);
        line_.clear();
    }

    std::uint64_t size_ = 0;
    std::vector<std::uint8_t> binary_;
    std::unique_ptr<ExportReader> text_;
    SourceText source_;
    std::string line_;
    std::size_t number_ = 1;
    char previous_ = 0;
};

}  // namespace

void refuse_capture(std::size_t line, std::string_view text, const char* expected) {
    throw_error(fmt::format("line {}: '{}' is not {}", line, text.substr(0, 20), expected),
                "export the MOSI bytes as hex or CSV, as sigrok-cli -i FILE -P "
                "spi:clk=D0:mosi=D1 -A spi=mosi-data does");
}

void check_capture_length(std::size_t bytes) {
    if (bytes > Capture::max_bytes) {
        throw_error(fmt::format("the capture holds more than {} bytes", Capture::max_bytes),
                    "export a shorter stretch");
    }
}

Capture parse_capture(std::string_view file, CaptureFormat format) {
    check_capture_file_size(file.size());
    CaptureReader reader(file.substr(0, capture_opening_size), format, "FILE");
    reader.feed(file);
    return reader.finish();
}

Capture read_capture(Input& input, CaptureFormat format) {
    struct stat status {};
    if (::fstat(input.descriptor(), &status) == 0 && S_ISREG(status.st_mode)) {
        check_capture_file_size(status.st_size);
    }
    const bool has_path = ::access(input.name().c_str(), R_OK) == 0;
    CaptureReader reader(input.peek(capture_opening_size), format,
                         has_path ? input.name() : "FILE");
    std::array<char, 65536> chunk{};
    while (const std::size_t count = input.read_some(chunk)) {
        reader.feed({chunk.data(), count});
    }
    return reader.finish();
}

}  // namespace st7920
