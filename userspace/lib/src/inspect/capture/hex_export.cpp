// SPDX-License-Identifier: MIT
// "F8 30 00", sigrok-cli's "100-180 spi-1: F8" and PulseView's "100-180 SPI: MOSI data: F8".
#include <span>
#include <utility>

#include "base/bytes.hpp"
#include "inspect/capture/exports.hpp"
#include "lower_case.hpp"

namespace st7920 {
namespace {

constexpr std::string_view hex_separators = " \t,;\"{}";

/// Returns false, perhaps after adding some, if the word is not all bytes.
bool append_hex_word(std::vector<std::uint8_t>& bytes, std::string_view digits) {
    // "0x0" is a byte, but a lone digit is more likely half of one.
    const std::size_t width = take_hex_prefix(digits) && digits.size() == 1 ? 1 : 2;
    do {
        const auto byte = parse_byte(digits.substr(0, width), 16);
        if (!byte || digits.size() < width) {
            return false;
        }
        bytes.push_back(*byte);
        check_capture_length(bytes.size());
        digits.remove_prefix(width);
    } while (!digits.empty());
    return true;
}

class HexReader : public ExportReader {
public:
    void take(std::string_view line, std::size_t number) override {
        line = without_padding(take_until(line, "#"));
        if (line.empty() || (std::exchange(is_first_, false) && is_title(line))) {
            return;
        }
        // The label ends at the last colon, unless bytes came before that.
        const std::size_t colon = line.rfind(':');
        if (colon == line.npos || starts_with_byte(line)) {
            return append_words(bytes_, line, number);
        }
        const std::string label = lower_case(line.substr(0, colon));
        if (contains(label, "mosi:") && contains(label, "miso")) {
            line.remove_prefix(label.find("mosi:") + 5);
            return append_words(bytes_, line.substr(0, lower_case(line).find("miso")), number);
        }
        take_labelled(label, without_padding(line.substr(colon + 1)), number);
    }

    void take_front(std::string& line, std::size_t number) override {
        const bool in_comment = contains(line, "#");
        const std::size_t separator = line.find_last_of(hex_separators);
        const std::size_t end = separator != line.npos ? separator : line.size() / 2 * 2;
        take(std::string_view(line).substr(0, end), number);
        line = in_comment ? "#" : line.substr(end);
    }

    Capture finish() override { return {std::move(bytes_.empty() ? transfers_ : bytes_), {}}; }

private:
    static bool starts_with_byte(std::string_view line) {
        std::vector<std::uint8_t> ignored;
        return append_hex_word(ignored, take_until(line, hex_separators));
    }

    /// A line with a slip in one of its bytes is none.
    static bool is_title(std::string_view line) {
        std::string_view values = without_padding(line.substr(line.rfind(':') + 1));
        if (starts_with_byte(line) || values == "0" || values == "1") {
            return false;
        }
        int lead = 0;
        while (!values.empty()) {
            if (const std::string_view word = take_until(values, hex_separators); !word.empty()) {
                lead += starts_with_byte(word) ? 1 : -1;
            }
        }
        return lead < 0 && line.size() > 3;
    }

    static void append_words(std::vector<std::uint8_t>& bytes, std::string_view words,
                             std::size_t number) {
        while (!words.empty()) {
            const std::string_view word = take_until(words, hex_separators);
            if (!word.empty() && !word.ends_with(':') && !append_hex_word(bytes, word)) {
                refuse_capture(number, word, "a row of hex bytes");
            }
        }
    }

    // Unless told otherwise, both programs list every bit, every byte, and every transfer again.
    // sigrok-cli does not say which is which: it has the bits of a byte and then the byte, with
    // MISO's before MOSI's if it decodes both.
    void take_labelled(const std::string& label, std::string_view values, std::size_t number) {
        for (const char* other : {"miso", "bit", "other", "warning"}) {
            if (contains(label, other)) {
                return;
            }
        }
        if (values == "0" || values == "1") {
            ++bits_;
            lists_bits_ = true;
        } else if (contains(label, "transfer")) {
            append_words(transfers_, values, number);
        } else if (bits_ > 8) {
            bits_ = 8;
        } else if (std::exchange(bits_, 0) != 0 || !lists_bits_) {
            const std::size_t before = bytes_.size();
            append_words(bytes_, values, number);
            const std::size_t added = bytes_.size() - before;
            // A transfer that repeats the single bytes before it
            if (added > 1 && singles_ == added &&
                std::ranges::equal(std::span(bytes_).last(added),
                                   std::span(bytes_).subspan(before - added, added))) {
                bytes_.resize(before);
            }
            singles_ = added == 1 ? singles_ + 1 : 0;
        }
    }

    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint8_t> transfers_;
    bool is_first_ = true;
    bool lists_bits_ = false;
    /// Since the last byte.
    std::size_t bits_ = 0;
    /// Lines in a row that had one byte each.
    std::size_t singles_ = 0;
};

}  // namespace

std::unique_ptr<ExportReader> read_hex_export() {
    return std::make_unique<HexReader>();
}

}  // namespace st7920
