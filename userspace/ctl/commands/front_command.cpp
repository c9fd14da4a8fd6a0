// SPDX-License-Identifier: MIT
#include <fmt/core.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "commands/commands.hpp"
#include "system/interruption.hpp"

namespace st7920::ctl {
namespace {

// As a shell has them.
constexpr int status_not_runnable = 126;
constexpr int status_not_found = 127;
constexpr int status_of_signal = 128;

// Returns an errno.
int start_child(std::vector<std::string>& words, const sigset_t& mask, pid_t& child) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (std::string& word : words) {
        pointers.push_back(word.data());
    }
    pointers.push_back(nullptr);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    posix_spawnattr_setsigmask(&attributes, &mask);
    const int error =
        posix_spawnp(&child, pointers[0], nullptr, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    return error;
}

int wait_for_child(Display& front, Interruption& signals, pid_t child) {
    for (;;) {
        if (front.wait(Display::Clock::time_point::max(), {signals.descriptor()}) !=
            Display::Wake::readable) {
            continue;
        }
        // Ctrl-C has reached the child already.
        if (const signalfd_siginfo signal = signals.take();
            signal.ssi_signo != SIGCHLD &&
            (signal.ssi_signo != SIGINT || signal.ssi_code != SI_KERNEL)) {
            kill(child, static_cast<int>(signal.ssi_signo));
        }
        int status = 0;
        for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
            if (ended == child) {
                return WIFEXITED(status) ? WEXITSTATUS(status)
                                         : status_of_signal + WTERMSIG(status);
            }
        }
    }
}

void run_in_front(Session& session, std::vector<std::string>& words) {
    std::signal(SIGCHLD, SIG_DFL);
    // Before the screen, so that a signal ends this program only once that has been given back.
    Interruption endings;
    Display front = session.display().open_front(Display::FrontFor::children);
    if (!front.wait_for_turn(Display::Clock::time_point::max(), {endings.descriptor()})) {
        session.status = exit_failure;
        return;
    }
    const DeviceSpec spec(front.spec());
    const std::string device = spec.driver() == Driver::sim
                                   ? "sim:" + std::filesystem::absolute(spec.path()).string()
                                   : spec.text();
    setenv("ST7920_DEVICE", device.c_str(), 1);
    // A process whose parent ends then stays among this one's descendants.
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    endings.hold_too(SIGCHLD);
    pid_t child = 0;
    if (const int error = start_child(words, endings.mask_before(), child); error != 0) {
        report(fmt::format("cannot run {}: {}", words.front(), std::strerror(error)));
        session.status = error == ENOENT ? status_not_found : status_not_runnable;
        return;
    }
    session.status = wait_for_child(front, endings, child);
}

}  // namespace

void add_front_command(Command& tool) {
    Command& command = tool.command("front", "Run a program on a screen of its own, in front");
    command
        .describe(
            "It waits its turn. The screen starts empty, and all that COMMAND starts draws there "
            "and has the knob. Other programs go on unseen, and are back when COMMAND ends. The "
            "exit status is COMMAND's.")
        .example("st7920-ctl front sh -c 'st7920-ctl text Busy; sleep 1'",
                 "Show that a job is running");
    auto& words = command.arguments<std::vector<std::string>>();
    command
        .option(
            "COMMAND", "", [&words](const std::string& word) { words.push_back(word); },
            "The program and its arguments")
        .required()
        .repeated()
        .takes_the_rest = true;
    command.on_run([&words](Session& session) { run_in_front(session, words); });
}

}  // namespace st7920::ctl
