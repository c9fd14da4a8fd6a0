// SPDX-License-Identifier: MIT
#pragma once

#include <sys/stat.h>

#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "base/descriptor.hpp"

namespace st7920 {

/// A file that is only ever replaced whole, so that readers need no lock. A missing file reads as
/// an empty one.
///
/// Writers lock the file itself with flock(), which ends with the process. Nothing follows a link
/// that is put in the file's place, and nothing writes to a file that it did not just create.
class StateFile {
public:
    /// The right to replace the file, for as long as this object lives.
    class Lock {
    public:
        [[nodiscard]] std::vector<std::uint8_t> read() const;
        void replace(std::span<const std::uint8_t> bytes);

    private:
        friend class StateFile;
        Lock(const StateFile& file, Descriptor locked) : file_(file), locked_(std::move(locked)) {}

        const StateFile& file_;
        Descriptor locked_;
    };

    /// A user's own file.
    static StateFile at(const std::string& path);
    /// A file that everyone who may use the runtime folder shares.
    static StateFile in_runtime_folder(const std::string& name);

    [[nodiscard]] StateFile opened_again() const;

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::vector<std::uint8_t> read() const;
    /// Waits for other writers. Throws EAGAIN, and names the process, if that takes too long.
    [[nodiscard]] Lock lock() const;

    /// A hidden file that goes with this one, and is made with its owner and permissions. Without
    /// O_CREAT, gives no descriptor if there is no such file.
    [[nodiscard]] Descriptor open_beside(const char* suffix, int flags) const;
    void remove_beside(const char* suffix) const;

private:
    StateFile(Descriptor folder, const std::string& folder_path, std::string name, bool shared);

    [[nodiscard]] Descriptor open_file(const std::string& name, int flags) const;
    [[nodiscard]] std::string name_beside(const char* suffix) const;
    [[nodiscard]] bool make_alike(const Descriptor& file, const struct stat& original) const;
    [[nodiscard]] std::vector<std::uint8_t> read_from(const Descriptor& file) const;
    void wait_for_writer(const Descriptor& file, std::chrono::steady_clock::time_point start) const;
    [[noreturn]] void fail(const char* verb) const;

    Descriptor folder_;
    std::string name_;
    std::string path_;
    bool shared_;
    /// The time of change of the file that was last found locked, and since when it has been so.
    mutable std::chrono::nanoseconds locked_version_{};
    mutable std::chrono::steady_clock::time_point locked_since_;
};

}  // namespace st7920
