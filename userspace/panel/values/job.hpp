// SPDX-License-Identifier: MIT
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

namespace st7920::panel {

/// The most that a reading, a line of one or a list to choose from may have.
inline constexpr std::size_t max_output_bytes = std::size_t{256} << 10;

/// A command that runs in sh. Nothing here waits for it.
class Job {
public:
    /// With `action`, only the end of the output is kept, together with the errors.
    enum class Purpose { reading, action };

    /// The command finds `choice` in $VALUE. Throws Error if it cannot start.
    Job(const std::string& command, Purpose purpose, const std::string& choice = {});
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;
    /// Ends it, with all that it has started.
    ~Job();

    /// Takes a bounded amount of what has come, and returns whether the command has ended.
    bool collect();
    /// Whether it has ended, and nothing that it started can still write.
    [[nodiscard]] bool is_over() const {
        return status_ && output_.source < 0 && errors_.source < 0;
    }
    /// Lets what it has put in the background live on.
    void let_go() { is_let_go_ = true; }

    [[nodiscard]] const std::string& command() const { return command_; }
    /// The caller may take from it.
    std::string& output() { return output_.text; }
    /// Why it failed, in its own last words if there are any. Empty if it has not.
    [[nodiscard]] std::string failure() const;

    /// Removes the dead from the table of processes, which may take a killed one a while.
    static void bury();

private:
    struct Pipe {
        Pipe() = default;
        Pipe(const Pipe&) = delete;
        Pipe& operator=(const Pipe&) = delete;
        ~Pipe();
        void open();
        void drain(std::size_t most, bool keeps_only_the_end);

        int source = -1;
        int sink = -1;
        std::string text;
    };

    std::string command_;
    Purpose purpose_;
    Pipe output_;
    Pipe errors_;
    pid_t process_ = 0;
    std::optional<int> status_;
    bool is_let_go_ = false;
};

}  // namespace st7920::panel
