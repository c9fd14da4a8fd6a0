// SPDX-License-Identifier: MIT
// BMP and XBM are decoded by gdk-pixbuf. It brings all of GLib with it, which would slow the start
// of every command, so it is loaded when such a file turns up.
#include <array>
#include <exception>
#include <string>
#include <utility>
#include <vector>

#include <dlfcn.h>
#include <fmt/core.h>

#include <st7920/error.hpp>

#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

/// The little that is used of an ABI that has not changed since 2002, which spares the build
/// GLib's headers. Objects are opaque pointers, and a gboolean is an int.
class PixbufLibrary {
public:
    struct GError {
        std::uint32_t domain;
        int code;
        char* message;
    };
    using Callback = void (*)();

    static const PixbufLibrary& get() {
        static const PixbufLibrary library;
        return library;
    }

private:
    static void* open() {
        void* handle = ::dlopen("libgdk_pixbuf-2.0.so.0", RTLD_NOW | RTLD_LOCAL);
        if (handle == nullptr) {
            throw_error("BMP and XBM need gdk-pixbuf", "install the package libgdk-pixbuf-2.0-0");
        }
        return handle;
    }

    template <typename Signature>
    Signature* find(const char* name) const {
        void* address = ::dlsym(handle_, name);
        if (address == nullptr) {
            throw_error(fmt::format("gdk-pixbuf lacks {}", name), "reinstall libgdk-pixbuf-2.0-0");
        }
        return reinterpret_cast<Signature*>(address);
    }

    template <typename Signature>
    using Function = Signature* const;

    // Never closed: GLib's type system cannot be unloaded.
    void* handle_ = open();

public:
#define ST7920_IMPORT(name, ...) Function<__VA_ARGS__> name = find<__VA_ARGS__>(#name)
    ST7920_IMPORT(gdk_pixbuf_loader_new_with_type, void*(const char*, GError**));
    ST7920_IMPORT(gdk_pixbuf_loader_write, int(void*, const std::uint8_t*, std::size_t, GError**));
    ST7920_IMPORT(gdk_pixbuf_loader_set_size, void(void*, int, int));
    ST7920_IMPORT(gdk_pixbuf_loader_close, int(void*, GError**));
    ST7920_IMPORT(gdk_pixbuf_loader_get_pixbuf, void*(void*));
    ST7920_IMPORT(gdk_pixbuf_get_width, int(const void*));
    ST7920_IMPORT(gdk_pixbuf_get_height, int(const void*));
    ST7920_IMPORT(gdk_pixbuf_get_n_channels, int(const void*));
    ST7920_IMPORT(gdk_pixbuf_get_rowstride, int(const void*));
    ST7920_IMPORT(gdk_pixbuf_read_pixels, const std::uint8_t*(const void*));
    ST7920_IMPORT(g_signal_connect_data,
                  unsigned long(void*, const char*, Callback, void*, void*, int));
    ST7920_IMPORT(g_object_unref, void(void*));
    ST7920_IMPORT(g_error_free, void(GError*));
#undef ST7920_IMPORT
};

class PixbufReader {
public:
    explicit PixbufReader(const char* type) {
        loader_ = library_.gdk_pixbuf_loader_new_with_type(type, &error_);
        check(loader_ != nullptr);
        connect("size-prepared", check_size);
        connect("area-updated", note_rows);
    }
    PixbufReader(const PixbufReader&) = delete;
    PixbufReader& operator=(const PixbufReader&) = delete;
    ~PixbufReader() {
        library_.gdk_pixbuf_loader_close(loader_, nullptr);
        library_.g_object_unref(loader_);
    }

    Picture read(std::FILE* file) {
        std::array<std::uint8_t, 16384> chunk{};
        while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file)) {
            check(library_.gdk_pixbuf_loader_write(loader_, chunk.data(), count, &error_) != 0);
        }
        check_nothing_is_missing();
        check(library_.gdk_pixbuf_loader_close(loader_, &error_) != 0);
        const void* pixbuf = library_.gdk_pixbuf_loader_get_pixbuf(loader_);
        check(pixbuf != nullptr);
        return to_picture(pixbuf);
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
            Picture::check_size(width, height);
        } catch (const Error&) {
            self.refusal_ = std::current_exception();
            self.library_.gdk_pixbuf_loader_set_size(loader, 0, 0);
        }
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

    [[nodiscard]] Picture to_picture(const void* pixbuf) const {
        Picture picture(library_.gdk_pixbuf_get_width(pixbuf),
                        library_.gdk_pixbuf_get_height(pixbuf));
        const int channels = library_.gdk_pixbuf_get_n_channels(pixbuf);
        const std::ptrdiff_t stride = library_.gdk_pixbuf_get_rowstride(pixbuf);
        const std::uint8_t* pixels = library_.gdk_pixbuf_read_pixels(pixbuf);
        for (int y = 0; y < picture.height(); ++y) {
            const std::uint8_t* pixel = pixels + y * stride;
            for (std::uint8_t& grey : picture.row(y)) {
                grey = grey_of(pixel[0], pixel[1], pixel[2], channels == 4 ? pixel[3] : 255);
                pixel += channels;
            }
        }
        return picture;
    }

    const PixbufLibrary& library_ = PixbufLibrary::get();
    void* loader_ = nullptr;
    PixbufLibrary::GError* error_ = nullptr;
    std::exception_ptr refusal_;
    bool has_new_rows_ = false;
};

}  // namespace

Picture decode_with_pixbuf(std::FILE* file, const char* type) {
    return PixbufReader(type).read(file);
}

}  // namespace st7920
