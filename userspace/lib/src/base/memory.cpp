// SPDX-License-Identifier: MIT
#include "base/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

#include <st7920/error.hpp>

namespace st7920 {
namespace {

/// The number after `key`, or with no key the one that the file starts with.
std::optional<std::int64_t> number_in(const std::string& path, const std::string& key = {}) {
    std::ifstream file(path);
    for (std::string word; !key.empty() && file >> word && word != key;) {
    }
    std::int64_t number = 0;
    return file >> number ? std::optional(number) : std::nullopt;
}

std::int64_t free_memory() {
    std::int64_t room = INT64_MAX;
    if (const auto available = number_in("/proc/meminfo", "MemAvailable:")) {
        room = (*available + number_in("/proc/meminfo", "SwapFree:").value_or(0)) * 1024;
    }
    for (const auto& [resource, used] :
         {std::pair(RLIMIT_AS, "VmSize:"), std::pair(RLIMIT_DATA, "VmData:")}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
            room = std::min(room, static_cast<std::int64_t>(limit.rlim_cur) -
                                      number_in("/proc/self/status", used).value_or(0) * 1024);
        }
    }
    // A service's MemoryMax, or a container's limit
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        for (std::filesystem::path group = line.starts_with("0::") ? line.substr(3) : "";
             !group.empty(); group = group.has_relative_path() ? group.parent_path() : "") {
            const std::string folder = "/sys/fs/cgroup" + group.string();
            if (const auto limit = number_in(folder + "/memory.max")) {
                room =
                    std::min(room, *limit - number_in(folder + "/memory.stat", "anon").value_or(0));
            }
        }
    }
    return room;
}

}  // namespace

void check_memory(std::int64_t bytes, const char* cure) {
    // Also what is left over for the decoder's own small needs.
    constexpr std::int64_t not_worth_asking = 8 << 20;
    if (bytes < not_worth_asking) {
        return;
    }
    if (const std::int64_t room = free_memory() - not_worth_asking; bytes > room) {
        throw_error(fmt::format("the picture needs {} MB of memory, and {} MB are free",
                                bytes / 1'000'000 + 1, std::max<std::int64_t>(room, 0) / 1'000'000),
                    cure, ENOMEM);
    }
}

}  // namespace st7920
