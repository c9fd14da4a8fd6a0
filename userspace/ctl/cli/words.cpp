// SPDX-License-Identifier: MIT
#include "cli/words.hpp"

#include <fmt/core.h>

#include <st7920/error.hpp>

namespace st7920::ctl {

std::vector<std::string> split_words(std::string_view line) {
    std::vector<std::string> words;
    bool in_word = false;
    char quote = 0;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char letter = line[at];
        if (quote == 0 && (letter == ' ' || letter == '\t')) {
            in_word = false;
            continue;
        }
        if (!in_word) {
            if (letter == '#') {
                break;
            }
            words.emplace_back();
            in_word = true;
        }
        const bool escapes =
            letter == '\\' && at + 1 < line.size() && quote != '\'' &&
            (quote == 0 || std::string_view("\"\\$`").find(line[at + 1]) != line.npos);
        if (escapes) {
            words.back() += line[++at];
        } else if (quote == 0 && (letter == '\'' || letter == '"')) {
            quote = letter;
        } else if (quote != 0 && letter == quote) {
            quote = 0;
        } else {
            words.back() += letter;
        }
    }
    if (quote != 0) {
        throw_usage_error(fmt::format("the quote {} is not closed", quote),
                          "close it, or put a backslash before it");
    }
    return words;
}

}  // namespace st7920::ctl
