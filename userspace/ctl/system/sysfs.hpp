// SPDX-License-Identifier: MIT
// Reading /sys and its kin, where a file that is missing or closed is an answer and not an error.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace st7920::ctl {

using Path = std::filesystem::path;

bool is_present(const Path& path);
std::string contents_of(const Path& file);
/// Up to the first newline or NUL.
std::string first_line_of(const Path& file);
/// With all links followed, or empty.
Path target_of(const Path& link);
/// Those whose names start with `prefix`, sorted.
std::vector<Path> entries_of(const Path& folder, std::string_view prefix = {});

/// As in "process 123 (python3)".
std::string name_of_process(int process);

/// The numbers N of the /dev/fbN that belong to a bus device.
std::vector<int> framebuffers_of(const Path& device);

}  // namespace st7920::ctl
