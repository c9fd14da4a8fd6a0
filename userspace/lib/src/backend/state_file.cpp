// SPDX-License-Identifier: MIT
#include "backend/state_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <filesystem>
#include <thread>

#include <st7920/error.hpp>

#include "backend/lock_holder.hpp"
#include "base/environment.hpp"

namespace st7920 {
namespace {

// Several times the size of a state. Reading stops there, and decoding refuses the result.
constexpr std::size_t max_state_bytes = 65536;
constexpr mode_t shared_mode = 0660;
// Far longer than an update takes on any usual bus.
constexpr std::chrono::seconds longest_turn(2);
constexpr std::chrono::seconds longest_queue(5);

std::string runtime_folder() {
    return from_environment("ST7920_RUNTIME_DIR", "/run/st7920");
}

std::string cure_for_runtime_folder() {
    return fmt::format(
        "use sudo, or join the group 'video' and run 'sudo install -d -m 2770 -g video {}'",
        runtime_folder());
}

bool write_all(int fd, std::span<const std::uint8_t> bytes) {
    while (!bytes.empty()) {
        const ssize_t written = TEMP_FAILURE_RETRY(write(fd, bytes.data(), bytes.size()));
        if (written < 0) {
            return false;
        }
        bytes = bytes.subspan(written);
    }
    return true;
}

}  // namespace

StateFile::StateFile(Descriptor folder, const std::string& folder_path, std::string name,
                     bool shared)
    : folder_(std::move(folder)),
      name_(std::move(name)),
      path_(std::filesystem::path(folder_path) / name_),
      shared_(shared) {}

StateFile StateFile::at(const std::string& path) {
    // Resolved now, so that the user's own link survives when the file is replaced.
    std::error_code error;
    const auto resolved = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
    if (error) {
        throw_system_error(error.value(), "cannot open " + path);
    }
    const std::string parent = resolved.parent_path();
    Descriptor folder(open(parent.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
    if (!folder) {
        throw_system_error(errno, "cannot open the folder " + parent, "make it, or name another");
    }
    return {std::move(folder), parent, resolved.filename(), false};
}

StateFile StateFile::in_runtime_folder(const std::string& name) {
    const std::string path = runtime_folder();
    if (mkdir(path.c_str(), 0700) < 0 && errno != EEXIST) {
        const int error = errno;
        throw_system_error(error, "cannot make " + path, cure_for_runtime_folder());
    }
    Descriptor folder(open(path.c_str(), O_PATH | O_NOFOLLOW | O_CLOEXEC));
    struct stat status {};
    if (!folder || fstat(folder.get(), &status) < 0) {
        const int error = errno;
        throw_system_error(error, "cannot open " + path, cure_for_runtime_folder());
    }
    if (!S_ISDIR(status.st_mode) || (status.st_uid != 0 && status.st_uid != geteuid()) ||
        (status.st_mode & S_IWOTH) != 0) {
        throw_error(fmt::format("{} is not safe to use", path),
                    "it must be a real folder, owned by root or you, that others cannot write to",
                    EPERM);
    }
    return {std::move(folder), path, name, true};
}

StateFile StateFile::opened_again() const {
    return shared_ ? in_runtime_folder(name_) : at(path_);
}

void StateFile::fail(const char* verb) const {
    const int error = errno;
    std::string cure = "check the file and its folder";
    if (error == ELOOP) {
        cure = "remove the link that is in its place";
    } else if (error == ENOSPC || error == EDQUOT) {
        cure = "make room in its folder";
    } else if (error == EACCES && shared_) {
        cure = cure_for_runtime_folder();
    }
    throw_system_error(error, fmt::format("cannot {} {}", verb, path_), cure);
}

Descriptor StateFile::open_file(const std::string& name, int flags) const {
    // O_NONBLOCK, because opening a FIFO would hang.
    Descriptor file(openat(folder_.get(), name.c_str(),
                           flags | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0666));
    if (!file && errno == ENOENT && (flags & O_CREAT) == 0) {
        return file;
    }
    struct stat status {};
    if (!file || fstat(file.get(), &status) < 0) {
        fail("open");
    }
    if (!S_ISREG(status.st_mode)) {
        throw_error(fmt::format("{} is not a regular file", path_), "remove it or name another");
    }
    return file;
}

std::string StateFile::name_beside(const char* suffix) const {
    return fmt::format(".{}.st7920-{}", name_, suffix);
}

// A user's file keeps its group, and after sudo its owner. A writer who is not in that group cannot
// give it back, and got in without it.
bool StateFile::make_alike(const Descriptor& file, const struct stat& original) const {
    const uid_t owner = geteuid() == 0 ? original.st_uid : geteuid();
    return (shared_ || fchown(file.get(), owner, original.st_gid) == 0 || errno == EPERM ||
            errno == EINVAL) &&
           fchmod(file.get(), shared_ ? shared_mode : original.st_mode & 0666) == 0;
}

Descriptor StateFile::open_beside(const char* suffix, int flags) const {
    const std::string name = name_beside(suffix);
    if ((flags & O_CREAT) != 0) {
        Descriptor made(openat(folder_.get(), name.c_str(), flags | O_EXCL | O_CLOEXEC, 0666));
        if (struct stat original{}; made &&
                                    fstatat(folder_.get(), name_.c_str(), &original, 0) == 0 &&
                                    make_alike(made, original)) {
            return made;
        }
    }
    return open_file(name, flags);
}

void StateFile::remove_beside(const char* suffix) const {
    unlinkat(folder_.get(), name_beside(suffix).c_str(), 0);
}

std::vector<std::uint8_t> StateFile::read_from(const Descriptor& file) const {
    std::vector<std::uint8_t> bytes(max_state_bytes);
    const ssize_t length = TEMP_FAILURE_RETRY(pread(file.get(), bytes.data(), bytes.size(), 0));
    if (length < 0) {
        fail("read");
    }
    bytes.resize(length);
    return bytes;
}

std::vector<std::uint8_t> StateFile::read() const {
    const Descriptor file = open_file(name_, O_RDONLY);
    return file ? read_from(file) : std::vector<std::uint8_t>();
}

// flock() has no time limit, so this polls.
void StateFile::wait_for_writer(const Descriptor& file,
                                std::chrono::steady_clock::time_point start) const {
    struct stat status {};
    if (errno != EWOULDBLOCK || fstat(file.get(), &status) < 0) {
        fail("lock");
    }
    const auto now = std::chrono::steady_clock::now();
    const auto version = std::chrono::seconds(status.st_ctim.tv_sec) +
                         std::chrono::nanoseconds(status.st_ctim.tv_nsec);
    if (std::exchange(locked_version_, version) != version) {
        locked_since_ = now;
    }
    if (now - locked_since_ >= longest_turn || now - start >= longest_queue) {
        throw_held_up(status.st_ino);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

StateFile::Lock StateFile::lock() const {
    // The file may be replaced at any time, and then the lock is on one that no longer counts.
    for (const auto start = std::chrono::steady_clock::now();;) {
        Descriptor file = open_file(name_, O_RDWR | O_CREAT);
        if (flock(file.get(), LOCK_EX | LOCK_NB) < 0) {
            wait_for_writer(file, start);
            continue;
        }
        locked_version_ = {};
        struct stat locked {};
        struct stat current {};
        if (fstat(file.get(), &locked) < 0) {
            fail("lock");
        }
        if (fstatat(folder_.get(), name_.c_str(), &current, AT_SYMLINK_NOFOLLOW) < 0 ||
            current.st_ino != locked.st_ino) {
            continue;
        }
        Lock lock(*this, std::move(file));
        // The umask must not shut the group out of a new file.
        if (shared_ && current.st_size == 0) {
            lock.replace({});
        }
        return lock;
    }
}

std::vector<std::uint8_t> StateFile::Lock::read() const {
    return file_.read_from(locked_);
}

void StateFile::Lock::replace(std::span<const std::uint8_t> bytes) {
    // The lock makes one name enough, so killed commands leave no growing litter.
    const int folder = file_.folder_.get();
    const std::string draft = file_.name_beside("draft");
    unlinkat(folder, draft.c_str(), 0);
    Descriptor next(openat(folder, draft.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
    struct stat old {};
    if (!next || fstat(locked_.get(), &old) < 0) {
        file_.fail("replace");
    }
    // The new file is locked before it gets its name, so that the lock has no gap.
    if (!file_.make_alike(next, old) || flock(next.get(), LOCK_EX) < 0 ||
        !write_all(next.get(), bytes) ||
        renameat(folder, draft.c_str(), folder, file_.name_.c_str()) < 0) {
        const int error = errno;
        unlinkat(folder, draft.c_str(), 0);
        errno = error;
        file_.fail("replace");
    }
    locked_ = std::move(next);
}

}  // namespace st7920
