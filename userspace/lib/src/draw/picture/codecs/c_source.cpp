// SPDX-License-Identifier: MIT
#include "draw/picture/codecs/c_source.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "base/bytes.hpp"
#include "lower_case.hpp"

namespace st7920 {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
/// Bounds the work of trying them all.
constexpr std::size_t max_size_hints = 16;
constexpr std::size_t max_remembered = 1024;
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

    Source read() {
        std::string previous;
        std::string_view as_written;
        for (std::string token; !(token = next()).empty(); previous = std::move(token)) {
            const std::string_view here = {rest_.data() - token.size(), token.size()};
            if (token == "{" && (previous == "=" || is_at_a_number())) {
                read_array(true);
            } else if (previous.empty() && token.starts_with("0x")) {
                // image2cpp's "plain bytes" have nothing around them.
                rest_ = {here.data(), rest_.size() + here.size()};
                read_array(false);
            } else if (token == "[" && notes_.name.empty()) {
                notes_.name = as_written;
            } else if (token == "(") {
                note_call(previous);
            } else if (token == ";") {
                notes_.name.clear();
                notes_.type_size = 0;
            } else if (is_word_letter(token[0])) {
                note_word(token, previous == "define");
            }
            as_written = here;
        }
        if (found_.arrays.empty()) {
            throw_error(name_ + " has no array of numbers",
                        "give a picture, or an array such as XBM's");
        }
        return std::move(found_);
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

    [[nodiscard]] std::optional<int> value_of(const std::string& word) const {
        if (const auto number = parse_c_number(word); number && *number <= INT32_MAX) {
            return static_cast<int>(*number);
        }
        const auto known = constants_.find(word);
        return known != constants_.end() ? std::optional(known->second) : std::nullopt;
    }

    void note_word(const std::string& word, bool is_defined) {
        note_sizes(word);
        notes_.type_size = std::max(notes_.type_size, size_of_type(word));
        notes_.inverted = notes_.inverted || word == "custom_bootscreen_inverted";
        const bool is_width =
            (word.ends_with("width") && !word.ends_with("bytewidth")) || word.ends_with("_w");
        const bool is_side = is_width || word.ends_with("height") || word.ends_with("_h");
        const std::string_view before = rest_;
        const std::size_t sign = rest_.find_first_not_of(" \t");
        if (!is_side && !is_defined && !has_at(rest_, sign, "=")) {
            return;
        }
        std::string value = next();
        for (int signs = 0; signs < 2 && (value == "=" || value == "("); ++signs) {
            value = next();
        }
        const int number = value_of(value).value_or(0);
        if (number == 0) {
            rest_ = before;
            return;
        }
        if (constants_.size() < max_remembered) {
            constants_.emplace(word, number);
        }
        if (word.ends_with("frame_delay")) {
            found_.delay_ms = number;
            has_frame_delay_ = true;
        } else if (is_side) {
            const std::size_t ending = word.ends_with("width")    ? 5
                                       : word.ends_with("height") ? 6
                                                                  : 1;
            const std::string stem = word.substr(0, word.size() - ending);
            Size& size = hint_for(stem.substr(0, stem.find_last_not_of('_') + 1));
            (is_width ? size.width : size.height) = number;
        }
    }

    struct Argument {
        /// Set if it is one number or constant.
        std::optional<int> value;
        /// The first in it that is no type's.
        std::string name;
    };

    /// Of the call whose bracket has just opened.
    std::vector<Argument> take_arguments() {
        std::vector<Argument> arguments(1);
        // No more is needed of a call, and source that is no C must not fill the memory.
        constexpr int most_tokens = 100;
        for (int depth = 1, length = 0, count = 0; count < most_tokens; ++count) {
            const std::string token = next();
            depth += token == "(" ? 1 : token == ")" ? -1 : 0;
            if (depth == 0 || token.empty() || token == ";") {
                break;
            }
            if (token == "," && depth == 1) {
                arguments.emplace_back();
                length = 0;
                continue;
            }
            Argument& last = arguments.back();
            last.value = ++length == 1 ? value_of(token) : std::nullopt;
            if (last.name.empty() && is_word_letter(token[0]) && size_of_type(token) == 0 &&
                token != "const" && token != "unsigned") {
                last.name = token;
            }
        }
        return arguments;
    }

    /// After x and y, Adafruit's calls have the picture and its size, and u8g2's the reverse.
    void note_call(const std::string& function) {
        const bool is_for_xbm = contains(function, "drawxb");
        if (!is_for_xbm && !contains(function, "drawbitmap") && function != "delay") {
            return;
        }
        std::vector<Argument> arguments = take_arguments();
        if (function == "delay" && arguments[0].value && !has_frame_delay_) {
            found_.delay_ms = arguments[0].value;
        }
        if (function.starts_with("u8g")) {
            arguments.erase(arguments.begin());
        }
        if (arguments.size() < 5 || found_.calls.size() >= max_remembered) {
            return;
        }
        const bool ends_with_picture = arguments.size() == 5 && !arguments[4].value;
        const std::optional<int> width = arguments[ends_with_picture ? 2 : 3].value;
        const std::optional<int> height = arguments[ends_with_picture ? 3 : 4].value;
        DrawingCall call = {arguments[ends_with_picture ? 4 : 2].name, {}, is_for_xbm};
        if (width > 0 && height > 0) {
            call.sizes = {{*width, *height}};
            // u8g2's drawBitmap() counts the bytes of a row.
            if (ends_with_picture && !is_for_xbm && width < INT32_MAX / 8) {
                call.sizes.insert(call.sizes.begin(), {8 * *width, *height});
            }
        }
        found_.calls.push_back(std::move(call));
    }

    /// One that no brace has opened ends with the source.
    void read_array(bool has_brace) {
        SourceArray array = notes_;
        std::vector<std::uint64_t>& values = array.values;
        // How many values there were at the end of each list inside it
        std::vector<std::size_t> ends;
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
                if (token == "}" && depth == 1) {
                    ends.push_back(values.size());
                }
            } else if (token == "-") {
                previous += token;
            } else if (!is_cast && array.stranger.empty()) {
                array.stranger = token.substr(0, 20);
                array.stranger_end = source_.size() - rest_.size();
            }
            if (values.size() > max_array_values) {
                throw_error(fmt::format("{} has an array beyond the limit of {} values", name_,
                                        max_array_values),
                            "scale it down first");
            }
        }
        const auto is_even = [&, count = std::size_t{0}](std::size_t end) mutable {
            return end * ends.size() == ++count * values.size();
        };
        array.parts = !ends.empty() && std::ranges::all_of(ends, is_even) ? ends.size() : 1;
        keep(std::move(array));
    }

    /// Past the limit, only the longest.
    void keep(SourceArray array) {
        std::vector<SourceArray>& arrays = found_.arrays;
        if (!array.values.empty() && arrays.size() < max_remembered) {
            arrays.push_back(std::move(array));
        } else if (!array.values.empty() && array.values.size() > arrays.back().values.size()) {
            arrays.back() = std::move(array);
        }
    }

    std::string_view source_;
    std::string_view rest_;
    const std::string& name_;
    /// What is known so far of the array that comes next.
    SourceArray notes_;
    std::map<std::string, int> constants_;
    bool has_frame_delay_ = false;
    Source found_;
};

}  // namespace

Source read_source(std::string_view source, const std::string& name) {
    return SourceReader(source, name).read();
}

}  // namespace st7920
