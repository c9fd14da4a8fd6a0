// SPDX-License-Identifier: MIT
// gdk-pixbuf brings all of GLib with it, which would slow the start of every command. So it is
// loaded when a file turns up that needs it.
#pragma once

#include <cstddef>
#include <cstdint>

#include <dlfcn.h>
#include <fmt/core.h>

#include <st7920/error.hpp>

namespace st7920 {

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
            throw_error("BMP, ICO, TIFF and SVG need gdk-pixbuf",
                        "install the package libgdk-pixbuf-2.0-0");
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
    ST7920_IMPORT(gdk_pixbuf_loader_new, void*());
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
    ST7920_IMPORT(gdk_pixbuf_get_option, const char*(void*, const char*));
    ST7920_IMPORT(g_signal_connect_data,
                  unsigned long(void*, const char*, Callback, void*, void*, int));
    ST7920_IMPORT(g_base64_decode_inplace, std::uint8_t*(char*, std::size_t*));
    ST7920_IMPORT(g_object_unref, void(void*));
    ST7920_IMPORT(g_error_free, void(GError*));
#undef ST7920_IMPORT
};

}  // namespace st7920
