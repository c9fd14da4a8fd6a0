// SPDX-License-Identifier: MIT
#include <st7920/picture_file.hpp>

#include <algorithm>
#include <exception>
#include <new>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/core.h>
#include <sys/stat.h>

#include <st7920/error.hpp>

#include "base/memory.hpp"
#include "draw/picture/codecs/decoders.hpp"
#include "draw/picture/formats.hpp"
#include "draw/picture/reading_frames.hpp"

namespace st7920 {
namespace {

/// Black where a dot is on.
Picture picture_of(const Bitmap& dots) {
    Picture picture(dots.width(), dots.height());
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; std::uint8_t & grey : picture.row(y)) {
            grey = dots.get(x++, y) ? 0 : Picture::paper;
        }
    }
    return picture;
}

int give_frames(const Animation& animation, const FrameSink& take) {
    for (const auto& [patch, duration] : animation.frames) {
        take({picture_of(patch.dots)}, duration);
    }
    return animation.loops;
}

/// An Input as the FILE that the libraries read, which keeps exceptions out of their frames.
class InputStream {
public:
    InputStream(Input& input, FileFormat format)
        : input_(input),
          limit_(format == FileFormat::c_array || format == FileFormat::svg
                     ? max_xbm_file_bytes
                     : max_picture_file_bytes),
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

    /// For a decoder that takes the file in one piece.
    std::string read_all() {
        std::string bytes;
        struct stat status {};
        const bool is_file = ::fstat(input_.descriptor(), &status) == 0 && S_ISREG(status.st_mode);
        check_length(is_file ? status.st_size : 0);
        std::array<char, 65536> chunk{};
        while (const std::size_t count = read_some(chunk)) {
            if (bytes.size() + count > bytes.capacity()) {
                const auto room =
                    std::max<std::int64_t>(2 * (bytes.size() + count), status.st_size);
                check_memory(room);
                bytes.reserve(room);
            }
            bytes.append(chunk.data(), count);
        }
        return bytes;
    }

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
        check_length(total_ += static_cast<std::int64_t>(count));
        return count;
    }

    void check_length(std::int64_t bytes) const {
        if (bytes > limit_) {
            throw_error(
                fmt::format("{} is longer than the limit of {} MiB", input_.name(), limit_ >> 20),
                "scale it down first");
        }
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

/// Gives the frames once more for as long as `again` says so.
int decode(FileFormat format, InputStream& stream, const std::string& name,
           const Destination& destination, const FrameSink& take,
           const std::function<bool()>& again) {
    const auto moving = [&](const auto& decode_all, const auto& file) {
        int loops = 0;
        do {
            loops = decode_all(file, take);
        } while (again());
        return loops;
    };
    const auto still = [&](ColourPicture picture) {
        stream.rethrow_read_error();
        take(std::move(picture), {});
        return 1;
    };
    switch (format) {
        case FileFormat::png:
            return still(decode_png(stream.file()));
        case FileFormat::animated_png:
            return moving(decode_apng, stream.read_all());
        case FileFormat::jpeg:
            return still(decode_jpeg(stream.file(), destination));
        case FileFormat::gif:
            return moving(decode_gif, stream.read_all());
        case FileFormat::webp:
            return moving(decode_webp, stream.read_all());
        case FileFormat::bmp:
            return still(decode_bmp(stream.read_all()));
        case FileFormat::ico:
            return still(decode_ico(stream.read_all(), destination));
        case FileFormat::tiff:
            return still(decode_with_pixbuf(stream.read_all(), "tiff"));
        case FileFormat::svg:
            return still(decode_svg(stream.read_all(), destination));
        case FileFormat::plain_netpbm:
        case FileFormat::raw_netpbm:
            return still(decode_netpbm(stream.file()));
        case FileFormat::c_array:
            return moving(give_frames, decode_c_array(stream.read_all(), name, destination));
        case FileFormat::foreign:
            break;
    }
    throw std::logic_error("a format with no decoder");
}

/// Returns how many times the frames are to be played.
int decode_frames(
    Input& input, const Destination& destination, const FrameSink& take,
    const std::function<bool()>& again = [] { return false; }) {
    const FileFormat format = sniff_format(input).value_or(FileFormat::foreign);
    if (format == FileFormat::foreign) {
        refuse_format(input);
    }
    if (format != FileFormat::c_array) {
        destination.array.ignore(input.name(), destination.warn);
    }
    InputStream stream(input, format);
    try {
        const int loops = decode(format, stream, input.name(), destination, take, again);
        stream.rethrow_read_error();
        return loops;
    } catch (const DecodeError& error) {
        stream.rethrow_read_error();
        throw_error(fmt::format("{} is damaged or cut short ({})", input.name(), error.what()),
                    "copy it again, or if other programs open it, save it as a PNG");
    }
}

}  // namespace

Animation read_frames(Input& input, Size panel, const PictureSettings::Values& settings,
                      const ReadingProgress& progress) {
    const PictureRequest request = complete_picture(panel, settings);
    Renderer renderer(request);
    Animation animation;
    // Which frame is next, once they come for the second time
    std::optional<std::size_t> next;
    const auto take = [&](const ColourPicture& frame, std::chrono::milliseconds duration) {
        if (next) {
            Animation::Frame& made = animation.frames.at((*next)++);
            made.patch = renderer.render(frame);
            return progress.made ? progress.made(made) : void();
        }
        renderer.add(frame.grey, frame.colours, frame.is_drawing);
        animation.frames.push_back({{}, duration});
        if (progress.looked && animation.frames.size() > 1) {
            progress.looked(renderer);
        }
    };
    const int loops = decode_frames(
        input, {renderer.room(), request.options.scaling, settings.array, settings.warn}, take,
        [&] { return !renderer.has_kept_all() && !std::exchange(next, 0); });
    animation.loops = settings.loops.value_or(loops);
    if (next) {
        renderer.warn_of_result(input.name());
        return animation;
    }
    for (auto frame = animation.frames.begin(); Patch & patch : renderer.finish(input.name())) {
        frame++->patch = std::move(patch);
    }
    return animation;
}

bool is_picture(Input& input) {
    return sniff_format(input).has_value();
}

ColourPicture read_first_frame(Input& input, const Destination& destination) {
    std::optional<ColourPicture> first;
    decode_frames(input, destination, [&](ColourPicture frame, std::chrono::milliseconds) {
        if (!first) {
            first = std::move(frame);
        }
    });
    return std::move(first).value();
}

Picture read_picture(Input& input) {
    return read_first_frame(input, {}).grey;
}

Animation read_animation(Input& input, int width, int height, const PictureOptions& options) {
    return read_animation(input, width, height, options, unstretched());
}

Animation read_animation(Input& input, int width, int height, const PictureOptions& options,
                         const PictureSettings& settings) {
    return read_frames(input, {width, height}, with_options(settings.values(), options));
}

Animation read_picture_file(Input& input, Size panel, const PictureSettings& settings) {
    return read_frames(input, panel, settings.values());
}

}  // namespace st7920
