// SPDX-License-Identifier: MIT
#pragma once

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <string>

#include <st7920/error.hpp>

namespace st7920::ctl {

/// An open terminal or framebuffer.
class DeviceNode {
public:
    DeviceNode(std::string path, const char* cure)
        : path_(std::move(path)), fd_(open(path_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)) {
        if (fd_ < 0) {
            const int error = errno;
            throw_system_error(error, "cannot open " + path_, cure);
        }
    }
    DeviceNode(const DeviceNode&) = delete;
    DeviceNode& operator=(const DeviceNode&) = delete;
    ~DeviceNode() { close(fd_); }

    template <typename Argument>
    [[nodiscard]] bool try_call(unsigned long command, Argument argument) const {
        return ioctl(fd_, command, argument) >= 0;
    }

    template <typename Argument>
    void call(unsigned long command, Argument argument, const char* purpose) const {
        if (!try_call(command, argument)) {
            const int error = errno;
            throw_system_error(
                error, fmt::format("cannot {} through {}", purpose, path_),
                error == EPERM ? "use sudo" : "the terminal must be in text mode, under fbcon");
        }
    }

private:
    std::string path_;
    int fd_;
};

}  // namespace st7920::ctl
