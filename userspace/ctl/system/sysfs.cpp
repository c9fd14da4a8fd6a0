// SPDX-License-Identifier: MIT
#include "system/sysfs.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>
#include <sstream>

namespace st7920::ctl {

bool is_present(const Path& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored);
}

std::string contents_of(const Path& file) {
    std::ostringstream contents;
    contents << std::ifstream(file, std::ios::binary).rdbuf();
    return contents.str();
}

std::string first_line_of(const Path& file) {
    const std::string contents = contents_of(file);
    return contents.substr(0, contents.find_first_of(std::string_view("\n\0", 2)));
}

Path target_of(const Path& link) {
    std::error_code ignored;
    return std::filesystem::canonical(link, ignored);
}

std::vector<Path> entries_of(const Path& folder, std::string_view prefix) {
    std::vector<Path> entries;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
        if (entry.path().filename().native().starts_with(prefix)) {
            entries.push_back(entry.path());
        }
    }
    std::sort(entries.begin(), entries.end());
    return entries;
}

std::string name_of_process(int process) {
    const std::string number = std::to_string(process);
    const std::string name = first_line_of(Path("/proc") / number / "comm");
    return process == 0 ? "a process in another container"
                        : "process " + number + (name.empty() ? "" : " (" + name + ")");
}

std::vector<int> framebuffers_of(const Path& device) {
    std::vector<int> numbers;
    for (const Path& entry : entries_of(device / "graphics", "fb")) {
        const std::string name = entry.filename();
        int number = 0;
        if (std::from_chars(name.data() + 2, name.data() + name.size(), number).ec == std::errc()) {
            numbers.push_back(number);
        }
    }
    return numbers;
}

}  // namespace st7920::ctl
