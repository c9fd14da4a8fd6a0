// SPDX-License-Identifier: MIT
// The pixels of BMP, ICO, TIFF and SVG are decoded by gdk-pixbuf.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <exception>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "base/memory.hpp"
#include "draw/picture/codecs/decoders.hpp"
#include "draw/picture/codecs/pixbuf_library.hpp"

namespace st7920 {
namespace {

class PixbufReader {
public:
    PixbufReader(std::string_view type, const Destination& destination)
        : type_(type), destination_(destination) {
        loader_ = library_.gdk_pixbuf_loader_new_with_type(type_.c_str(), nullptr);
        if (loader_ == nullptr) {
            throw_error(fmt::format("gdk-pixbuf has no loader for {} files", type),
                        type == "svg" ? "install the package librsvg2-common"
                                      : "reinstall the package libgdk-pixbuf-2.0-0");
        }
        connect("size-prepared", check_size);
        connect("area-updated", note_rows);
    }
    PixbufReader(const PixbufReader&) = delete;
    PixbufReader& operator=(const PixbufReader&) = delete;
    ~PixbufReader() {
        library_.gdk_pixbuf_loader_close(loader_, nullptr);
        library_.g_object_unref(loader_);
    }

    // The loader is given no name for the file, so an SVG can refer to nothing outside itself.
    ColourPicture read(std::string_view file) {
        // The loaders for TIFF and SVG keep a copy, which they enlarge as it arrives.
        check_memory(type_ == "bmp" ? 0 : 2 * std::ssize(file));
        constexpr std::size_t piece = 65536;
        for (std::size_t at = 0; at < file.size(); at += piece) {
            check(library_.gdk_pixbuf_loader_write(
                      loader_, reinterpret_cast<const std::uint8_t*>(&file[at]),
                      std::min(piece, file.size() - at), &error_) != 0);
        }
        if (type_ == "bmp") {
            check_nothing_is_missing();
        }
        check(library_.gdk_pixbuf_loader_close(loader_, &error_) != 0);
        void* pixbuf = library_.gdk_pixbuf_loader_get_pixbuf(loader_);
        check(pixbuf != nullptr);
        ColourPicture picture = to_layer(pixbuf).flatten();
        const char* orientation = library_.gdk_pixbuf_get_option(pixbuf, "orientation");
        return orientation != nullptr ? picture.upright(std::atoi(orientation))
                                      : std::move(picture);
    }

private:
    template <typename Handler>
    void connect(const char* signal, Handler* handler) {
        library_.g_signal_connect_data(
            loader_, signal, reinterpret_cast<PixbufLibrary::Callback>(handler), this, nullptr, 0);
    }

    static void note_rows(void* /*loader*/, int /*x*/, int /*y*/, int /*width*/, int /*height*/,
                          void* data) noexcept {
        static_cast<PixbufReader*>(data)->has_new_rows_ = true;
    }

    /// The BMP loader does not mind a file that stops early. But if it makes another row out of
    /// padding, it was still waiting for one.
    void check_nothing_is_missing() {
        if (library_.gdk_pixbuf_loader_get_pixbuf(loader_) == nullptr) {
            return;
        }
        const std::vector<std::uint8_t> longest_row(4 * Picture::max_side);
        has_new_rows_ = false;
        check(library_.gdk_pixbuf_loader_write(loader_, longest_row.data(), longest_row.size(),
                                               &error_) != 0);
        if (has_new_rows_) {
            throw DecodeError("rows are missing");
        }
    }

    /// Comes before the loader allocates, and a size of zero makes it stop.
    static void check_size(void* loader, int width, int height, void* data) noexcept {
        auto& self = *static_cast<PixbufReader*>(data);
        try {
            self.choose_size(width, height);
        } catch (const Error&) {
            self.refusal_ = std::current_exception();
            self.library_.gdk_pixbuf_loader_set_size(loader, 0, 0);
        }
    }

    /// A drawing has no pixels until it is given a size. Several to a dot show its thin lines, and
    /// the squares of a QR code.
    void choose_size(int width, int height) {
        constexpr double pixels_a_dot = 8;
        if (destination_.scaling != Scaling::none && std::max(width, height) <= Picture::max_side) {
            const auto [fit, fill] = std::minmax(
                {1.0 * destination_.size.width / width, 1.0 * destination_.size.height / height});
            const double scale =
                std::min(pixels_a_dot * (destination_.scaling == Scaling::fill ? fill : fit),
                         16384.0 / std::max(width, height));
            width = std::max(static_cast<int>(std::lround(width * scale)), 1);
            height = std::max(static_cast<int>(std::lround(height * scale)), 1);
            library_.gdk_pixbuf_loader_set_size(loader_, width, height);
        }
        Picture::check_size(width, height);
        // The pixels in colour, as much again while TIFF and SVG make them, and the Layer
        check_memory(std::int64_t{type_ == "bmp" ? 6 : 10} * width * height);
    }

    void check(bool succeeded) {
        std::string message = "no picture in it";
        if (error_ != nullptr) {
            message = error_->message;
            library_.g_error_free(std::exchange(error_, nullptr));
        }
        if (refusal_) {
            std::rethrow_exception(refusal_);
        }
        if (!succeeded) {
            throw DecodeError(message);
        }
    }

    [[nodiscard]] Layer to_layer(const void* pixbuf) const {
        Layer picture(library_.gdk_pixbuf_get_width(pixbuf),
                      library_.gdk_pixbuf_get_height(pixbuf));
        const int channels = library_.gdk_pixbuf_get_n_channels(pixbuf);
        const std::ptrdiff_t stride = library_.gdk_pixbuf_get_rowstride(pixbuf);
        const std::uint8_t* pixels = library_.gdk_pixbuf_read_pixels(pixbuf);
        for (int y = 0; y < picture.height(); ++y) {
            picture.set_row(y, pixels + y * stride, channels);
        }
        return picture;
    }

    const PixbufLibrary& library_ = PixbufLibrary::get();
    std::string type_;
    Destination destination_;
    void* loader_ = nullptr;
    PixbufLibrary::GError* error_ = nullptr;
    std::exception_ptr refusal_;
    bool has_new_rows_ = false;
};

/// From the header of a picture in base64. Zero if it has none.
Size size_of_embedded(std::string text) {
    const PixbufLibrary& library = PixbufLibrary::get();
    // Inkscape breaks the lines so.
    for (std::size_t at = 0; (at = text.find('&', at)) != text.npos;) {
        for (bool ended = false; !ended && at < text.size(); ++at) {
            ended = std::exchange(text[at], ' ') == ';';
        }
    }
    if (text.size() < 2) {
        return {};
    }
    std::size_t length = 0;
    const std::uint8_t* const bytes = library.g_base64_decode_inplace(text.data(), &length);
    Size size;
    void (*const note)(void*, int, int, void*) = [](void* loader, int width, int height,
                                                    void* data) {
        *static_cast<Size*>(data) = {width, height};
        PixbufLibrary::get().gdk_pixbuf_loader_set_size(loader, 0, 0);
    };
    void* const loader = library.gdk_pixbuf_loader_new();
    library.g_signal_connect_data(loader, "size-prepared",
                                  reinterpret_cast<PixbufLibrary::Callback>(note), &size, nullptr,
                                  0);
    // Stopping it counts as a failure, whose report it leaks unless that is asked for.
    PixbufLibrary::GError* error = nullptr;
    const bool is_open = library.gdk_pixbuf_loader_write(loader, bytes, length, &error) != 0;
    library.gdk_pixbuf_loader_close(loader, is_open ? &error : nullptr);
    if (error != nullptr) {
        library.g_error_free(error);
    }
    library.g_object_unref(loader);
    return size;
}

/// What librsvg 2.54 takes to hold this much of a drawing, as measured. It aborts if it runs out.
std::int64_t memory_for_markup(std::string_view markup) {
    const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
    std::int64_t bytes = 0;
    bool in_tag = false;
    bool in_text = false;
    for (std::size_t at = 0; at < markup.size(); ++at) {
        const char byte = markup[at];
        if (byte == '<') {
            const std::string_view name = markup.substr(at + 1);
            in_text = name.starts_with("text") || (in_text && !name.starts_with("/text>"));
            bytes += name.starts_with('/') ? 0 : 1300;
        }
        in_tag = byte == '<' || (in_tag && markup[at - 1] != '>');
        const bool starts_number = is_digit(byte) && (at == 0 || !is_digit(markup[at - 1]));
        bytes += in_text && !in_tag           ? 4000
                 : starts_number              ? 120
                 : byte == ':' || byte == '{' ? 350
                                              : 0;
    }
    return bytes;
}

}  // namespace

ColourPicture decode_with_pixbuf(std::string_view file, std::string_view type) {
    return PixbufReader(type, {}).read(file);
}

// The pictures inside it are decoded at their full size, whatever its own.
ColourPicture decode_svg(std::string_view file, const Destination& destination) {
    constexpr std::string_view mark = ";base64,";
    std::int64_t bytes = memory_for_markup(file);
    for (std::size_t at = 0; (at = file.find(mark, at)) != file.npos;) {
        const std::size_t start = at + mark.size();
        at = file.find_first_of("\"')<", start);
        bytes -= memory_for_markup(file.substr(start, at - start));
        if (const Size size = size_of_embedded(std::string(file.substr(start, at - start)));
            size != Size{}) {
            Picture::check_size(size.width, size.height);
            bytes += std::int64_t{10} * size.width * size.height;
        }
    }
    // The loader's libraries take their share first.
    PixbufReader reader("svg", destination);
    check_memory(bytes + 2 * std::ssize(file), "save it as a PNG on another computer");
    ColourPicture picture = reader.read(file);
    picture.is_drawing = true;
    return picture;
}

}  // namespace st7920
