// SPDX-License-Identifier: MIT
#include "draw/text/fonts/font_copy.hpp"

#include <map>
#include <tuple>

#include <sys/stat.h>

#include <st7920/error.hpp>
#include <st7920/input.hpp>

#include "base/fork_safe_mutex.hpp"
#include "base/made_once.hpp"

namespace st7920 {
namespace {

struct FontCopies {
    using Version = std::tuple<dev_t, ino_t, off_t, time_t, long>;

    ForkSafeMutex mutex;
    std::map<Version, std::weak_ptr<const std::string>> in_use;
};

}  // namespace

std::shared_ptr<const std::string> copy_of_font(const std::string& path) {
    FontCopies& copies = made_once([] { return FontCopies(); });
    // Input would take a file called "-" for standard input.
    Input input(path == "-" ? "./-" : path);
    struct stat file {};
    if (fstat(input.descriptor(), &file) < 0) {
        throw_system_error(errno, "cannot read " + path);
    }

    const std::lock_guard lock(copies.mutex);
    std::erase_if(copies.in_use, [](const auto& each) { return each.second.expired(); });
    auto& known = copies.in_use[{file.st_dev, file.st_ino, file.st_size, file.st_ctim.tv_sec,
                                 file.st_ctim.tv_nsec}];
    if (auto bytes = known.lock()) {
        return bytes;
    }
    const auto bytes = std::make_shared<std::string>(file.st_size, '\0');
    std::size_t filled = 0;
    while (const std::size_t count = input.read_some(std::span(*bytes).subspan(filled))) {
        filled += count;
    }
    bytes->resize(filled);
    known = bytes;
    return bytes;
}

}  // namespace st7920
