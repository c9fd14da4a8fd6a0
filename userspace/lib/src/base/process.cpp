// SPDX-License-Identifier: MIT
#include "base/process.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>

namespace st7920 {

std::optional<ProcessFacts> facts_of_process(int process) {
    // As in "123 (python3) T 100 ...", where the name may hold anything.
    std::string line;
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), line, '\0');
    const std::size_t name_end = line.rfind(") ");
    char state = 0;
    int parent = 0;
    if (name_end == line.npos || std::sscanf(&line[name_end], ") %c %d", &state, &parent) != 2) {
        return std::nullopt;
    }
    return ProcessFacts{line.substr(0, name_end + 1), state == 'T' || state == 't', parent};
}

Descriptor open_process(int process) {
    return Descriptor(static_cast<int>(syscall(SYS_pidfd_open, process, 0)));
}

bool descends_from(int ancestor) {
    int process = getppid();
    while (process != 0 && process != ancestor) {
        process = facts_of_process(process).value_or(ProcessFacts{}).parent;
    }
    return process != 0;
}

std::uint64_t process_space() {
    struct stat space {};
    return stat("/proc/self/ns/pid", &space) == 0 ? space.st_ino : 0;
}

}  // namespace st7920
