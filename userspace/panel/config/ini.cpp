// SPDX-License-Identifier: MIT
// inih has fixed buffers, which would cut a long line or heading, and takes any indented line for a
// continuation. So it is shown only the start of each line, and says where the value begins.
#include "config/ini.hpp"

#include <ini.h>

#include <algorithm>

#include "basics.hpp"
#include "lower_case.hpp"

namespace st7920::panel {
namespace {

constexpr int tab_width = 8;

class Reader {
public:
    Reader(std::string_view text, std::vector<Line>& mistakes) : rest_(text), mistakes_(mistakes) {}

    char* give_line(char* buffer, int size) {
        if (awaits_key_) {
            mistakes_.push_back({number_, "this is no 'key = value'; indent it if it is a row"});
        }
        if (rest_.empty()) {
            return nullptr;
        }
        const std::string_view whole = rest_.substr(0, rest_.find_first_of("\r\n"));
        rest_.remove_prefix(whole.size());
        rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest_.size(), 1));
        ++number_;
        line_ = trimmed(whole);
        awaits_key_ = !line_.empty() && !take_without_inih(whole);
        buffer[line_.copy(buffer, awaits_key_ ? size - 3 : 0)] = '\0';
        return buffer_ = buffer;
    }

    void take_key(std::string_view key, const char* value) {
        // inih takes a colon too, which here is far more likely part of a row.
        const std::string_view before = trimmed(line_.substr(0, value - buffer_));
        if (before.ends_with(':') && key.find_first_of(" \t") != key.npos) {
            return;
        }
        awaits_key_ = false;
        if (sections.empty()) {
            mistakes_.push_back({number_, "this key is in no section; put [panel] or so above it"});
            return;
        }
        const Line first = {number_, std::string(trimmed(line_.substr(value - buffer_)))};
        sections.back().entries.push_back({lower_case(trimmed(key)), {first}});
    }

    std::vector<Section> sections;

private:
    bool take_without_inih(std::string_view whole) {
        int indent = 0;
        for (const char blank : whole.substr(0, line_.data() - whole.data())) {
            indent += blank == '\t' ? tab_width - indent % tab_width : 1;
        }
        const bool goes_on =
            !sections.empty() && !sections.back().entries.empty() && indent > key_indent_;
        // The shell ends a case with two semicolons.
        if (line_[0] == '#' || (line_[0] == ';' && !(goes_on && line_.starts_with(";;")))) {
            return true;
        }
        // Its command for a test is a bracket and a space.
        if (line_[0] == '[' && !(goes_on && line_.find_first_of(" [", 1) == 1)) {
            take_heading();
        } else if (goes_on) {
            sections.back().entries.back().lines.push_back({number_, std::string(line_)});
        } else {
            key_indent_ = indent;
            return false;
        }
        return true;
    }

    void take_heading() {
        const std::size_t end = std::min(line_.rfind(']'), line_.size());
        const std::string_view after = trimmed(line_.substr(std::min(end + 1, line_.size())));
        if (end == line_.size() || !(after.empty() || after[0] == '#' || after[0] == ';')) {
            mistakes_.push_back({number_, "a heading has to end with ]"});
        }
        sections.push_back({{number_, std::string(trimmed(line_.substr(1, end - 1)))}, {}});
    }

    std::string_view rest_;
    std::vector<Line>& mistakes_;
    std::string_view line_;
    char* buffer_ = nullptr;
    int number_ = 0;
    int key_indent_ = 0;
    bool awaits_key_ = false;
};

}  // namespace

std::vector<Section> parse_ini(std::string_view text, std::vector<Line>& mistakes) {
    Reader reader(text, mistakes);
    ini_parse_stream([](char* buffer, int size,
                        void* self) { return static_cast<Reader*>(self)->give_line(buffer, size); },
                     &reader,
                     [](void* self, const char*, const char* key, const char* value) {
                         static_cast<Reader*>(self)->take_key(key, value);
                         return 1;
                     },
                     &reader);
    return std::move(reader.sections);
}

}  // namespace st7920::panel
