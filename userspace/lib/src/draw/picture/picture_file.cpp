// SPDX-License-Identifier: MIT
#include <st7920/picture_file.hpp>

#include <algorithm>
#include <exception>
#include <new>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

enum class FileFormat { png, jpeg, gif, bmp, plain_netpbm, raw_netpbm, xbm };

std::optional<FileFormat> sniff_format(Input& input) {
    const std::string_view magic = input.peek(4);
    if (magic == "\x89PNG") {
        return FileFormat::png;
    }
    if (magic.starts_with("\xFF\xD8\xFF")) {
        return FileFormat::jpeg;
    }
    if (magic == "GIF8") {
        return FileFormat::gif;
    }
    if (magic.starts_with("BM")) {
        return FileFormat::bmp;
    }
    if (magic.size() >= 2 && magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '6') {
        return magic[1] <= '3' ? FileFormat::plain_netpbm : FileFormat::raw_netpbm;
    }
    // XBM is C source, and may open with a licence.
    const std::string_view opening = input.peek(4096);
    if (opening.find("width", opening.find("#define")) != std::string_view::npos) {
        return FileFormat::xbm;
    }
    return std::nullopt;
}

/// An Input as the FILE that the libraries read, which keeps exceptions out of their frames.
class InputStream {
public:
    InputStream(Input& input, FileFormat format)
        : input_(input),
          limit_(format == FileFormat::xbm ? max_xbm_file_bytes : max_picture_file_bytes),
          trailer_(format == FileFormat::plain_netpbm ? "\n" : ""),
          file_(::fopencookie(this, "r", {read, nullptr, nullptr, nullptr})) {
        if (file_ == nullptr) {
            throw std::bad_alloc();
        }
    }
    InputStream(const InputStream&) = delete;
    InputStream& operator=(const InputStream&) = delete;
    ~InputStream() { std::fclose(file_); }

    [[nodiscard]] std::FILE* file() const { return file_; }

    void rethrow_read_error() const {
        if (read_error_) {
            std::rethrow_exception(read_error_);
        }
    }

private:
    static ssize_t read(void* cookie, char* buffer, std::size_t size) noexcept {
        auto& self = *static_cast<InputStream*>(cookie);
        try {
            return static_cast<ssize_t>(self.read_some({buffer, size}));
        } catch (...) {
            self.read_error_ = std::current_exception();
            return -1;
        }
    }

    std::size_t read_some(std::span<char> buffer) {
        std::size_t count = input_.read_some(buffer);
        if (count == 0) {
            count = trailer_.copy(buffer.data(), buffer.size());
            trailer_.remove_prefix(count);
        }
        total_ += static_cast<std::int64_t>(count);
        if (total_ > limit_) {
            throw_error(
                fmt::format("{} is longer than the limit of {} MiB", input_.name(), limit_ >> 20),
                "scale it down first");
        }
        return count;
    }

    Input& input_;
    std::int64_t limit_;
    /// Read after the input's own bytes. libnetpbm wants white space after the last number, which
    /// files written by hand often lack.
    std::string_view trailer_;
    std::FILE* file_;
    std::int64_t total_ = 0;
    std::exception_ptr read_error_;
};

Picture decode_still(FileFormat format, std::FILE* file, int least_side) {
    switch (format) {
        case FileFormat::png:
            return decode_png(file);
        case FileFormat::jpeg:
            return decode_jpeg(file, least_side);
        case FileFormat::bmp:
            return decode_with_pixbuf(file, "bmp");
        case FileFormat::xbm:
            return decode_with_pixbuf(file, "xbm");
        case FileFormat::plain_netpbm:
        case FileFormat::raw_netpbm:
            return decode_netpbm(file);
        case FileFormat::gif:
            break;
    }
    throw std::logic_error("an animation is no still picture");
}

/// Returns how many times the frames are to be played.
int decode_frames(Input& input, int least_side, const FrameSink& take) {
    const std::optional<FileFormat> format = sniff_format(input);
    if (!format) {
        throw_error(fmt::format("{} is {}", input.name(),
                                input.peek(1).empty() ? "empty" : "not a picture"),
                    "give a PNG, JPEG, GIF, BMP, PBM, PGM, PPM or XBM file");
    }
    const InputStream stream(input, *format);
    try {
        if (format == FileFormat::gif) {
            return decode_gif(stream.file(), take);
        }
        const Picture picture = decode_still(*format, stream.file(), least_side);
        stream.rethrow_read_error();
        take(picture, {});
        return 1;
    } catch (const DecodeError& error) {
        stream.rethrow_read_error();
        throw_error(fmt::format("{} is damaged or cut short ({})", input.name(), error.what()),
                    "copy or save it again");
    }
}

}  // namespace

bool is_picture(Input& input) {
    return sniff_format(input).has_value();
}

Picture read_picture(Input& input) {
    std::optional<Picture> first;
    decode_frames(input, 0, [&](const Picture& frame, std::chrono::milliseconds) {
        if (!first) {
            first = frame;
        }
    });
    return std::move(first).value();
}

Animation read_animation(Input& input, int width, int height, const PictureOptions& options) {
    return read_animation(input, width, height, options, {});
}

Animation read_animation(Input& input, int width, int height, const PictureOptions& options,
                         const PictureSettings& settings) {
    // Twice the panel's size leaves the scaler enough to average over.
    const int least_side = options.scaling == Scaling::none ? 0 : 2 * std::max(width, height);
    Animation animation;
    animation.loops = decode_frames(
        input, least_side, [&](const Picture& frame, std::chrono::milliseconds duration) {
            animation.frames.push_back(
                {render_picture(frame, width, height, options, settings), duration});
        });
    return animation;
}

}  // namespace st7920
