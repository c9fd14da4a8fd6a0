// SPDX-License-Identifier: MIT
#include "draw/picture/codecs/c_source.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "base/bytes.hpp"

namespace st7920 {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
/// Bounds the work of trying them all.
constexpr std::size_t max_size_hints = 16;
constexpr std::size_t max_array_values = std::size_t{1} << 22;

bool is_word_letter(char letter) {
    return letter == '_' || (letter >= '0' && letter <= '9') ||
           ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z');
}

/// In any of C's bases, or as Arduino's B00101. `word` is in lower case.
std::optional<std::uint64_t> parse_c_number(std::string_view word) {
    word = word.substr(0, word.find_last_not_of("ul") + 1);
    const int base = word.starts_with("0x")                            ? 16
                     : word.starts_with("0b") || word.starts_with('b') ? 2
                     : word.starts_with('0')                           ? 8
                                                                       : 10;
    word.remove_prefix(word.starts_with('b') ? 1 : base == 16 || base == 2 ? 2 : 0);
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value, base);
    return error == std::errc() && end == word.data() + word.size() ? std::optional(value)
                                                                    : std::nullopt;
}

int size_of_type(std::string_view word) {
    if (word == "char" || word == "byte" || word.ends_with("int8_t") || word == "u8") {
        return 1;
    }
    if (word == "short" || word == "word" || word.ends_with("int16_t") || word == "u16") {
        return 2;
    }
    return word.ends_with("int32_t") || word == "u32" ? 4 : word.ends_with("int64_t") ? 8 : 0;
}

class SourceReader {
public:
    SourceReader(std::string_view source, const std::string& name)
        : source_(source), rest_(source), name_(name) {}

    SourceArray read() {
        std::string previous;
        for (std::string token; !(token = next()).empty(); previous = std::move(token)) {
            if (token == "{" && (previous == "=" || is_at_a_number())) {
                read_array(true);
            } else if (previous.empty() && token.starts_with("0x")) {
                // image2cpp's "plain bytes" have nothing around them.
                rest_ = {rest_.data() - token.size(), rest_.size() + token.size()};
                read_array(false);
            } else if (token == "[" && notes_.name.empty()) {
                notes_.name = previous;
            } else if (token == ";") {
                notes_.name.clear();
                notes_.type_size = 0;
            } else if (is_word_letter(token[0])) {
                note_word(token);
            }
        }
        if (!complaint_.empty()) {
            throw_error(complaint_, "leave only numbers in the array");
        }
        if (longest_.values.empty()) {
            throw_error(name_ + " has no array of numbers",
                        "give a picture, or an array such as XBM's");
        }
        return std::move(longest_);
    }

private:
    /// A word in lower case, or a sign. A string is one quote, and the end is empty.
    std::string next() {
        skip_blanks_and_comments();
        std::size_t length = std::ranges::find_if_not(rest_, is_word_letter) - rest_.begin();
        length = std::min(std::max<std::size_t>(length, 1), rest_.size());
        std::string token = lower_case(rest_.substr(0, length));
        rest_.remove_prefix(length);
        if (token == "\"") {
            take_through(rest_.find_first_of("\"\r\n"), 1);
        }
        return token;
    }

    bool is_at_a_number() {
        const std::string_view before = rest_;
        std::string token = next();
        for (int signs = 0; signs < 4 && (token == "{" || token == "-"); ++signs) {
            token = next();
        }
        rest_ = before;
        return token == "(" || parse_c_number(token);
    }

    /// Moves it to the front.
    Size& hint_for(const std::string& stem) {
        std::vector<SizeHint>& hints = notes_.hints;
        const auto known =
            stem == "*" ? hints.end() : std::ranges::find(hints, stem, &SizeHint::stem);
        const SizeHint hint = known != hints.end() ? *known : SizeHint{stem};
        hints.erase(known, known != hints.end() ? known + 1 : known);
        hints.resize(std::min(hints.size(), max_size_hints));
        return hints.insert(hints.begin(), hint)->size;
    }

    std::string_view take_through(std::size_t end, std::size_t more) {
        const std::string_view taken = rest_.substr(0, end == rest_.npos ? end : end + more);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void skip_blanks_and_comments() {
        for (;;) {
            take_through(rest_.find_first_not_of(" \t\r\n\f\v\\"), 0);
            if (!rest_.starts_with("//") && !rest_.starts_with("/*")) {
                return;
            }
            note_sizes(lower_case(rest_[1] == '/' ? take_through(rest_.find_first_of("\r\n"), 0)
                                                  : take_through(rest_.find("*/", 2), 2)));
        }
    }

    /// As in "128x64px", "logo_32x32" and "48 x 48".
    void note_sizes(std::string_view text) {
        const auto side = [](std::string_view digits) {
            int value = 0;
            std::from_chars(digits.data(), digits.data() + digits.size(), value);
            return value;
        };
        for (std::size_t at = 0; (at = text.find('x', at)) != text.npos; ++at) {
            std::string_view before = text.substr(0, at);
            std::string_view after = text.substr(at + 1);
            before.remove_suffix(before.ends_with(' ') ? 1 : 0);
            after.remove_prefix(after.starts_with(' ') ? 1 : 0);
            const Size size = {side(before.substr(before.find_last_not_of(decimal_digits) + 1)),
                               side(after)};
            if (size.width > 0 && size.height > 0 &&
                (notes_.hints.empty() || notes_.hints.front().size != size)) {
                hint_for("*") = size;
            }
        }
    }

    void note_word(const std::string& word) {
        note_sizes(word);
        notes_.type_size = std::max(notes_.type_size, size_of_type(word));
        notes_.inverted = notes_.inverted || word == "custom_bootscreen_inverted";
        const bool is_width =
            (word.ends_with("width") && !word.ends_with("bytewidth")) || word.ends_with("_w");
        if (!is_width && !word.ends_with("height") && !word.ends_with("_h")) {
            return;
        }
        const std::string_view before = rest_;
        std::string value = next();
        for (int signs = 0; signs < 2 && (value == "=" || value == "("); ++signs) {
            value = next();
        }
        if (const auto number = parse_c_number(value); number > 0U && number <= INT32_MAX) {
            const std::size_t ending = word.ends_with("width")    ? 5
                                       : word.ends_with("height") ? 6
                                                                  : 1;
            const std::string stem = word.substr(0, word.size() - ending);
            Size& size = hint_for(stem.substr(0, stem.find_last_not_of('_') + 1));
            (is_width ? size.width : size.height) = static_cast<int>(*number);
        } else {
            rest_ = before;
        }
    }

    /// One that no brace has opened ends with the source.
    void read_array(bool has_brace) {
        std::vector<std::uint64_t> values;
        std::string stranger;
        const char* stranger_at = nullptr;
        std::string previous;
        for (int depth = 1; depth > 0;) {
            std::string token = next();
            const auto number = parse_c_number(token);
            if (token.empty() && !has_brace) {
                break;
            }
            if (token.empty()) {
                throw_error(name_ + " is cut short: its array has no end", "copy it again");
            }
            const bool is_cast =
                token == "(" || token == ")" || token == "unsigned" || size_of_type(token) != 0;
            // Two numbers in one element would be a sum, which is not worked out.
            if (number && previous != "number" && previous != "number-") {
                values.push_back(previous == "-" ? -*number : *number);
                previous = "number";
            } else if (token == "," || token == "{" || token == "}") {
                depth += token == "{" ? 1 : token == "}" ? -1 : 0;
                previous.clear();
            } else if (token == "-") {
                previous += token;
            } else if (!is_cast && stranger.empty()) {
                stranger = token.substr(0, 20);
                stranger_at = rest_.data();
            }
            if (values.size() > max_array_values) {
                throw_error(fmt::format("{} has an array beyond the limit of {} values", name_,
                                        max_array_values),
                            "scale it down first");
            }
        }
        if (values.size() > longest_.values.size()) {
            longest_ = notes_;
            longest_.values = std::move(values);
            complaint_ = stranger.empty()
                             ? ""
                             : fmt::format("{} has '{}' at line {}", name_, stranger,
                                           1 + std::count(source_.data(), stranger_at, '\n'));
        }
    }

    std::string_view source_;
    std::string_view rest_;
    const std::string& name_;
    /// What is known so far of the array that comes next.
    SourceArray notes_;
    SourceArray longest_;
    /// About that one.
    std::string complaint_;
};

}  // namespace

SourceArray find_array(std::string_view source, const std::string& name) {
    return SourceReader(source, name).read();
}

}  // namespace st7920
