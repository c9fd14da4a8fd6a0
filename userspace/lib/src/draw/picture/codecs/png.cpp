// SPDX-License-Identifier: MIT
#include <new>
#include <utility>
#include <vector>

#include <png.h>

#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

class PngReader {
public:
    PngReader() {
        png_ = png_create_read_struct(
            PNG_LIBPNG_VER_STRING, &trap_,
            [](png_structp png, png_const_charp message) {
                static_cast<ErrorTrap*>(png_get_error_ptr(png))->fail(message);
            },
            [](png_structp, png_const_charp) {});
        info_ = png_create_info_struct(png_);
        if (info_ == nullptr) {
            png_destroy_read_struct(&png_, nullptr, nullptr);
            throw std::bad_alloc();
        }
    }
    PngReader(const PngReader&) = delete;
    PngReader& operator=(const PngReader&) = delete;
    ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

    Layer read(std::FILE* file) {
        trap_.run([&] {
            png_init_io(png_, file);
            // Picture has the lower limit, and the better message.
            png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
            skip_needless_chunks();
            png_read_info(png_, info_);
        });
        Layer picture(png_get_image_width(png_, info_), png_get_image_height(png_, info_));
        std::vector<png_byte> rgba(4 * picture.width());
        trap_.run([&] {
            ask_for_rgba();
            read_rows(picture, rgba.data());
            png_read_end(png_, info_);
        });
        return picture;
    }

    [[nodiscard]] std::string_view exif() const {
        png_uint_32 size = 0;
        png_bytep chunk = nullptr;
        png_get_eXIf_1(png_, info_, &size, &chunk);
        return {reinterpret_cast<const char*>(chunk), size};
    }

private:
    /// Compressed text and colour profiles could unpack to gigabytes.
    void skip_needless_chunks() {
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_AS_DEFAULT,
                                    reinterpret_cast<png_const_bytep>("eXIf"), 1);
    }

    void ask_for_rgba() {
        png_set_expand(png_);
        png_set_scale_16(png_);
        png_set_gray_to_rgb(png_);
        png_set_add_alpha(png_, 0xFF, PNG_FILLER_AFTER);
        png_read_update_info(png_, info_);
    }

    /// Each pass of an interlaced file is taken as the small picture that it is. Having libpng
    /// merge them would need all of the picture in colour at once.
    void read_rows(Layer& picture, png_byte* rgba) {
        if (png_get_interlace_type(png_, info_) == PNG_INTERLACE_NONE) {
            read_pass(picture, rgba, 0, 0, 1, 1);
            return;
        }
        for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; ++pass) {
            read_pass(picture, rgba, PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass),
                      PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass));
        }
    }

    void read_pass(Layer& picture, png_byte* rgba, int left, int top, int x_step, int y_step) {
        const int width = picture.width();
        for (int y = top; y < picture.height() && left < width; y += y_step) {
            png_read_row(png_, rgba, nullptr);
            picture.set_row(y, rgba, 4, left, x_step);
        }
    }

    ErrorTrap trap_;
    png_structp png_ = nullptr;
    png_infop info_ = nullptr;
};

}  // namespace

Layer decode_png_layer(std::FILE* file) {
    return PngReader().read(file);
}

ColourPicture decode_png(std::FILE* file) {
    PngReader reader;
    ColourPicture picture = reader.read(file).flatten();
    return apply_exif_orientation(std::move(picture), reader.exif());
}

}  // namespace st7920
