// SPDX-License-Identifier: MIT
#include <st7920/encoding.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <fmt/core.h>
#include <utf8proc.h>

#include <st7920/error.hpp>

#include "base/converter.hpp"
#include "base/decoding.hpp"

namespace st7920 {
namespace {

using namespace std::string_view_literals;

constexpr char32_t last_code_point = 0x10FFFF;

struct ByteOrderMark {
    std::string_view bytes;
    const char* encoding;
};

// UTF-32LE comes before UTF-16LE, whose mark starts its own.
constexpr std::array<ByteOrderMark, 5> byte_order_marks{{
    {"\xEF\xBB\xBF"sv, "UTF-8"},
    {"\xFF\xFE\0\0"sv, "UTF-32LE"},
    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
    {"\xFF\xFE"sv, "UTF-16LE"},
    {"\xFE\xFF"sv, "UTF-16BE"},
}};

bool may_grow_into_a_mark(std::string_view start) {
    return std::any_of(byte_order_marks.begin(), byte_order_marks.end(), [&](const auto& mark) {
        return start.size() < mark.bytes.size() && mark.bytes.starts_with(start);
    });
}

/// In UTF-16, Latin letters have a zero byte each, always on the same side. UTF-8 has no use for
/// it.
const char* guess_unmarked(std::string_view start) {
    const std::size_t units = start.size() / 2;
    std::array<std::size_t, 2> zeros{};
    for (std::size_t index = 0; index < 2 * units; ++index) {
        zeros[index % 2] += start[index] == '\0' ? 1 : 0;
    }
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (more < 2 || 2 * more <= units || 4 * fewer > more) {
        return "UTF-8";
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

}  // namespace

class TextDecoder::Conversion {
public:
    Conversion(std::string encoding, std::string source)
        : encoding_(std::move(encoding)), source_(std::move(source)) {
        if (!encoding_.empty()) {
            open();
        }
    }

    void feed(std::string_view bytes, std::u32string& text) {
        pending_ += bytes;
        if (started_ || !may_grow_into_a_mark(pending_)) {
            convert(text);
        }
    }

    void finish(std::u32string& text) {
        convert(text);
        if (!pending_.empty()) {
            fault(pending_.front(), text);
            pending_.clear();
        }
        char32_t character = 0;
        std::span<char> room(reinterpret_cast<char*>(&character), sizeof character);
        converter_->flush(room);
        if (room.empty()) {
            text += character;
        }
    }

    std::optional<char32_t> fault_mark;
    std::string first_fault;
    WarningHandler warn;

private:
    void open() {
        converter_.emplace(encoding_.c_str(), Converter::code_points);
        if (!converter_->exists()) {
            throw_usage_error(fmt::format("the encoding {} is unknown", encoding_),
                              "'iconv --list' names them");
        }
    }

    void start() {
        started_ = true;
        for (const ByteOrderMark& mark : byte_order_marks) {
            if (pending_.starts_with(mark.bytes)) {
                encoding_ = mark.encoding;
                offset_ = mark.bytes.size();
                pending_.erase(0, mark.bytes.size());
                break;
            }
        }
        if (encoding_.empty()) {
            encoding_ = guess_unmarked(pending_);
        }
        open();
    }

    void convert(std::u32string& text) {
        if (!started_) {
            start();
        }
        std::string_view rest = pending_;
        std::array<char32_t, 256> batch{};
        std::size_t most = batch.size();
        for (int outcome = E2BIG; outcome == E2BIG && !rest.empty();) {
            const std::string_view before = rest;
            std::span<char> room(reinterpret_cast<char*>(batch.data()), most * sizeof(char32_t));
            outcome = converter_->convert(rest, room);
            const std::u32string_view made(batch.data(), most - room.size() / sizeof(char32_t));
            if (std::ranges::all_of(made, [](char32_t each) { return each <= last_code_point; })) {
                text += made;
                std::ranges::for_each(made, [this](char32_t each) { count(each); });
            } else if (most > 1) {
                // iconv lets such a number through. Its place is found one character at a time.
                most = 1;
                rest = before;
                outcome = E2BIG;
                continue;
            } else {
                fault(before.front(), text);
            }
            offset_ += before.size() - rest.size();
            if (outcome == EILSEQ) {
                fault(rest.front(), text);
                const std::size_t skipped = std::min(code_unit(), rest.size());
                rest.remove_prefix(skipped);
                offset_ += skipped;
                outcome = E2BIG;
            }
        }
        pending_.erase(0, pending_.size() - rest.size());
    }

    void count(char32_t character) {
        if (character == U'\n') {
            ++line_;
            column_ = 1;
        } else {
            ++column_;
        }
    }

    [[nodiscard]] std::size_t code_unit() const {
        return encoding_.ends_with("16LE") || encoding_.ends_with("16BE")   ? 2
               : encoding_.ends_with("32LE") || encoding_.ends_with("32BE") ? 4
                                                                            : 1;
    }

    void fault(char byte, std::u32string& text) {
        if (!fault_mark || first_fault.empty()) {
            first_fault = fmt::format(
                "{} is not valid {} at line {}, column {} (byte {:#04x} at offset {})", source_,
                encoding_, line_, column_, static_cast<unsigned char>(byte), offset_);
            tell(warn, {Warning::Kind::undecodable, first_fault});
        }
        if (!fault_mark) {
            throw_error(first_fault, "name its encoding, such as GBK", EILSEQ);
        }
        text += *fault_mark;
    }

    std::string encoding_;
    std::string source_;
    std::optional<Converter> converter_;
    bool started_ = false;
    std::string pending_;
    // Where pending_ begins.
    std::uint64_t offset_ = 0;
    std::uint64_t line_ = 1;
    std::uint64_t column_ = 1;
};

TextDecoder::TextDecoder(const std::string& encoding, std::string source)
    : conversion_(std::make_unique<Conversion>(encoding, std::move(source))) {}
TextDecoder::TextDecoder(TextDecoder&&) noexcept = default;
TextDecoder& TextDecoder::operator=(TextDecoder&&) noexcept = default;
TextDecoder::~TextDecoder() = default;

void TextDecoder::feed(std::string_view bytes, std::u32string& text) {
    conversion_->feed(bytes, text);
}

void TextDecoder::finish(std::u32string& text) {
    conversion_->finish(text);
}

void TextDecoder::mark_faults(char32_t mark) {
    conversion_->fault_mark = mark;
}

void TextDecoder::warn_of_faults(WarningHandler handler) {
    mark_faults(replacement_character);
    conversion_->warn = std::move(handler);
}

const std::string& TextDecoder::first_fault() const {
    return conversion_->first_fault;
}

std::u32string decode_text(std::string_view bytes, const std::string& encoding,
                           const std::string& source) {
    if (bytes.size() > max_text_bytes) {
        throw_error(
            fmt::format("{} is longer than the limit of {} MiB", source, max_text_bytes >> 20),
            "shorten it");
    }
    TextDecoder decoder(encoding, source);
    std::u32string text;
    decoder.feed(bytes, text);
    decoder.finish(text);
    return text;
}

std::u32string decode_text(Input& input, const std::string& encoding) {
    return decode_text(input.peek(max_text_bytes + 1), encoding, input.name());
}

std::u32string decode_leniently(std::string_view bytes, const std::string& encoding,
                                const WarningHandler& handler) {
    TextDecoder decoder(encoding);
    decoder.warn_of_faults(handler);
    std::u32string text;
    decoder.feed(bytes, text);
    decoder.finish(text);
    return text;
}

std::string encode_text(std::u32string_view text) {
    std::string bytes;
    bytes.reserve(text.size());
    for (const char32_t character : text) {
        if (character < 0x80) {
            bytes += static_cast<char>(character);
            continue;
        }
        std::array<utf8proc_uint8_t, 4> code{};
        const auto point = static_cast<utf8proc_int32_t>(character);
        const auto size = utf8proc_encode_char(
            utf8proc_codepoint_valid(point) != 0 ? point : replacement_character, code.data());
        bytes.append(reinterpret_cast<const char*>(code.data()), size);
    }
    return bytes;
}

SourceText::SourceText() {
    decoder_.warn_of_faults({});
}

std::string SourceText::next(std::string_view bytes) {
    constexpr std::size_t piece = 65536;
    std::string utf8;
    for (std::u32string text; !bytes.empty(); text.clear()) {
        decoder_.feed(bytes.substr(0, piece), text);
        bytes.remove_prefix(std::min(piece, bytes.size()));
        std::erase(text, 0);
        std::ranges::replace(text, U'\u00A0', U' ');
        utf8 += encode_text(text);
    }
    return utf8;
}

}  // namespace st7920
