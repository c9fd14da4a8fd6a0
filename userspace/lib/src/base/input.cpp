// SPDX-License-Identifier: MIT
#include <st7920/input.hpp>

#include <array>
#include <cerrno>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <st7920/error.hpp>

namespace st7920 {

Input::Input(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      descriptor_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY)) {
    if (descriptor_ < 0) {
        throw_system_error(errno, "cannot open " + name_, "check the name and its permissions");
    }
}

Input::~Input() {
    ::close(descriptor_);
}

bool Input::ready(std::chrono::milliseconds patience) const {
    pollfd request{descriptor_, POLLIN, 0};
    return !peeked_.empty() || ::poll(&request, 1, static_cast<int>(patience.count())) > 0;
}

std::size_t Input::read_some(std::span<char> buffer) {
    if (peeked_.empty()) {
        return read_descriptor(buffer);
    }
    const std::size_t count = peeked_.copy(buffer.data(), buffer.size());
    peeked_.erase(0, count);
    return count;
}

std::string_view Input::peek(std::size_t count) {
    std::array<char, 16384> chunk{};
    while (peeked_.size() < count) {
        const std::size_t received = read_descriptor(chunk);
        if (received == 0) {
            break;
        }
        peeked_.append(chunk.data(), received);
    }
    return std::string_view(peeked_).substr(0, count);
}

std::size_t Input::read_descriptor(std::span<char> buffer) {
    for (;;) {
        const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
        if (count >= 0) {
            return static_cast<std::size_t>(count);
        }
        if (errno == EAGAIN) {
            // Whoever made the pipe left it non-blocking.
            pollfd request{descriptor_, POLLIN, 0};
            ::poll(&request, 1, -1);
        } else if (errno != EINTR) {
            throw_system_error(errno, "cannot read " + name_);
        }
    }
}

}  // namespace st7920
