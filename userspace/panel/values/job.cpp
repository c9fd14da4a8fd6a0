// SPDX-License-Identifier: MIT
#include "values/job.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <sstream>
#include <utility>
#include <vector>

#include <st7920/error.hpp>

#include "basics.hpp"
#include "values/news.hpp"

namespace st7920::panel {
namespace {

constexpr std::size_t bytes_a_turn = std::size_t{64} << 10;
constexpr std::size_t last_words_bytes = 1024;

constexpr Duration time_to_die = 1s;

struct Dying {
    std::string command;
    pid_t process;
    Time overdue_at;
};

// A number stays a job's own until it is waited for, so no other process can be killed by mistake.
std::vector<Dying> dying;

void shut(int& descriptor) {
    if (descriptor >= 0) {
        close(std::exchange(descriptor, -1));
    }
}

/// Its session, and all below that. Such as timeout(1) leave the group, and setsid(1) the session.
std::set<pid_t> family_of(pid_t leader) {
    std::set<pid_t> family = {leader};
    std::map<pid_t, pid_t> parents;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
        std::string line;
        std::getline(std::ifstream(entry.path() / "stat"), line);
        std::istringstream fields(line.substr(line.rfind(')') + 1));
        char state = 0;
        if (pid_t parent = 0, group = 0, session = 0;
            fields >> state >> parent >> group >> session && line.find(')') != line.npos) {
            parents[std::stoi(line)] = session == leader ? leader : parent;
        }
    }
    for (std::size_t before = 0; before != family.size();) {
        before = family.size();
        for (const auto& [process, parent] : parents) {
            if (family.contains(parent)) {
                family.insert(process);
            }
        }
    }
    return family;
}

}  // namespace

Job::Pipe::~Pipe() {
    shut(source);
    shut(sink);
}

void Job::Pipe::open() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) < 0) {
        throw_system_error(errno, "cannot start a command");
    }
    source = ends[0];
    sink = ends[1];
    fcntl(source, F_SETFL, O_NONBLOCK);
    news::watch(source);
}

void Job::Pipe::drain(std::size_t most, bool keeps_only_the_end) {
    std::array<char, 4096> buffer{};
    for (std::size_t taken = 0; source >= 0 && taken <= most;) {
        const ssize_t size = read(source, buffer.data(), buffer.size());
        if (size < 0) {
            break;
        }
        size == 0 ? shut(source) : void(text.append(buffer.data(), size));
        taken += size;
    }
    if (keeps_only_the_end && text.size() > last_words_bytes) {
        text.erase(0, text.size() - last_words_bytes);
    }
}

Job::Job(const std::string& command, Purpose purpose, const std::string& choice)
    : command_(command), purpose_(purpose) {
    // One under sudo cannot be killed, nor can one on a disk that hangs. They must not pile up.
    bury();
    if (std::ranges::any_of(dying, [&](const Dying& each) {
            return each.command == command && Clock::now() >= each.overdue_at;
        })) {
        throw_error("it is still running from before, and cannot be ended");
    }
    output_.open();
    if (purpose == Purpose::reading) {
        errors_.open();
    }
    // Python would keep a followed script's lines to itself until it had thousands.
    std::string value = "VALUE=" + choice;
    std::string unbuffered = "PYTHONUNBUFFERED=1";
    std::vector<char*> environment = {value.data(), unbuffered.data()};
    for (char** each = environ; *each != nullptr; ++each) {
        if (!std::string_view(*each).starts_with("VALUE=")) {
            environment.push_back(*each);
        }
    }
    environment.push_back(nullptr);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, output_.sink, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, errors_.sink < 0 ? output_.sink : errors_.sink,
                                     STDERR_FILENO);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    const std::array<const char*, 4> words = {"sh", "-c", command.c_str(), nullptr};
    const int error = posix_spawn(&process_, "/bin/sh", &files, &attributes,
                                  const_cast<char* const*>(words.data()), environment.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) {
        throw_system_error(error, "cannot start the command");
    }
    shut(output_.sink);
    shut(errors_.sink);
}

Job::~Job() {
    if (!is_let_go_) {
        // Looking through every process is too dear for the usual, tidy end.
        for (const pid_t process : is_over() ? std::set<pid_t>() : family_of(process_)) {
            if (kill(process, SIGKILL) < 0 && errno == EPERM) {
                dying.push_back({command_, process, Time::min()});
            }
        }
        kill(-process_, SIGKILL);
    }
    dying.push_back({command_, process_, Clock::now() + time_to_die});
    bury();
}

bool Job::collect() {
    // First, so that the output of one that has ended is complete.
    if (siginfo_t end{}; !status_ &&
                         waitid(P_PID, process_, &end, WEXITED | WNOHANG | WNOWAIT) == 0 &&
                         end.si_pid != 0) {
        status_ = end.si_status + (end.si_code == CLD_EXITED ? 0 : 128);
    }
    const std::size_t most = status_ ? max_output_bytes : bytes_a_turn;
    output_.drain(most, purpose_ == Purpose::action);
    errors_.drain(most, true);
    return status_.has_value();
}

std::string Job::failure() const {
    if (status_.value_or(0) == 0) {
        return {};
    }
    const std::string words = as_text((purpose_ == Purpose::action ? output_ : errors_).text);
    return last_line(words).empty() ? fmt::format("the command ended with status {}", *status_)
                                    : std::string(last_line(words));
}

void Job::bury() {
    std::erase_if(dying, [](const Dying& each) {
        const pid_t ended = waitpid(each.process, nullptr, WNOHANG);
        return ended > 0 || (ended < 0 && (kill(each.process, 0) == 0 || errno != EPERM));
    });
}

}  // namespace st7920::panel
