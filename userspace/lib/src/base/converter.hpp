// SPDX-License-Identifier: MIT
#pragma once

#include <cerrno>
#include <cstdint>
#include <span>
#include <string_view>

#include <iconv.h>

namespace st7920 {

/// Owns an iconv conversion.
class Converter {
public:
    /// glibc's name for char32_t in the machine's byte order, the one form that needs no plug-in.
    static constexpr const char* code_points = "WCHAR_T";
    static_assert(sizeof(wchar_t) == sizeof(char32_t));

    Converter(const char* from, const char* to) : handle_(::iconv_open(to, from)) {}
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;
    ~Converter() {
        if (exists()) {
            ::iconv_close(handle_);
        }
    }

    /// False if the system lacks one of the two encodings.
    [[nodiscard]] bool exists() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

    /// Converts all that fits, and drops what was used from the front of both. Returns 0 if that
    /// was all of `in`, else iconv's errno.
    int convert(std::string_view& in, std::span<char>& out) {
        char* source = const_cast<char*>(in.data());
        char* target = out.data();
        std::size_t unread = in.size();
        std::size_t room = out.size();
        const bool failed = ::iconv(handle_, &source, &unread, &target, &room) == SIZE_MAX;
        in.remove_prefix(in.size() - unread);
        out = out.last(room);
        return failed ? errno : 0;
    }

    /// Gives up a character that was held back in case an accent followed.
    void flush(std::span<char>& out) {
        char* target = out.data();
        std::size_t room = out.size();
        ::iconv(handle_, nullptr, nullptr, &target, &room);
        out = out.last(room);
    }

private:
    iconv_t handle_;
};

}  // namespace st7920
