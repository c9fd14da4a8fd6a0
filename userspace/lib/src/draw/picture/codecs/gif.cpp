// SPDX-License-Identifier: MIT
// giflib unpacks the frames one by one. Laying them over each other is left to its caller.
#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include <gif_lib.h>

#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

class GifReader {
public:
    explicit GifReader(std::FILE* file) {
        int error = 0;
        gif_ = DGifOpen(file, read_bytes, &error);
        if (gif_ == nullptr) {
            fail(error);
        }
    }
    GifReader(const GifReader&) = delete;
    GifReader& operator=(const GifReader&) = delete;
    ~GifReader() { DGifCloseFile(gif_, nullptr); }

    /// With no `take`, it only counts the frames, which is quick.
    int read(const FrameSink& take) {
        Picture::check_size(gif_->SWidth, gif_->SHeight);
        Layer screen(take ? gif_->SWidth : 1, take ? gif_->SHeight : 1);
        screen.erase({0, 0, screen.width(), screen.height()});
        for (;;) {
            GifRecordType record = UNDEFINED_RECORD_TYPE;
            // Some programs leave out the byte that ends the file.
            if (DGifGetRecordType(gif_, &record) == GIF_ERROR &&
                gif_->Error != D_GIF_ERR_READ_FAILED) {
                fail(gif_->Error);
            }
            if (record == IMAGE_DESC_RECORD_TYPE) {
                read_frame(screen, take);
            } else if (record == EXTENSION_RECORD_TYPE) {
                read_extension();
            } else if (count_.frames() > 0) {
                return loops_;
            } else {
                fail(D_GIF_ERR_NO_IMAG_DSCR);
            }
        }
    }

private:
    static constexpr GraphicsControlBlock no_control{DISPOSAL_UNSPECIFIED, false, 0,
                                                     NO_TRANSPARENT_COLOR};
    using Palette = std::array<GifColorType, 256>;

    static int read_bytes(GifFileType* gif, GifByteType* buffer, int size) {
        return static_cast<int>(
            std::fread(buffer, 1, size, static_cast<std::FILE*>(gif->UserData)));
    }

    [[noreturn]] static void fail(int error) {
        const char* message = GifErrorString(error);
        throw DecodeError(message != nullptr ? message : "malformed block");
    }

    void check(int outcome) const {
        if (outcome == GIF_ERROR) {
            fail(gif_->Error);
        }
    }

    /// Each block starts with its length.
    void read_extension() {
        int kind = 0;
        GifByteType* block = nullptr;
        check(DGifGetExtension(gif_, &kind, &block));
        if (block != nullptr && kind == GRAPHICS_EXT_FUNC_CODE) {
            check(DGifExtensionToGCB(block[0], block + 1, &control_));
        }
        const bool holds_loops =
            block != nullptr && kind == APPLICATION_EXT_FUNC_CODE &&
            std::string_view(reinterpret_cast<char*>(block + 1), block[0]) == "NETSCAPE2.0";
        while (block != nullptr) {
            check(DGifGetExtensionNext(gif_, &block));
            if (holds_loops && block != nullptr && block[0] == 3 && block[1] == 1) {
                const int repeats = block[2] | (block[3] << 8);
                loops_ = repeats == 0 ? 0 : repeats + 1;
            }
        }
    }

    void read_frame(Layer& screen, const FrameSink& take) {
        check(DGifGetImageHeader(gif_));
        // A frame may claim to be larger than the screen, and all of it has to be unpacked.
        const GifImageDesc& frame = gif_->Image;
        Picture::check_size(frame.Width, frame.Height);
        count_.add(std::max(frame.Width, gif_->SWidth), std::max(frame.Height, gif_->SHeight));
        if (!take) {
            return skip_pixels();
        }
        std::optional<Layer> before;
        if (control_.DisposalMode == DISPOSE_PREVIOUS) {
            before = screen.copy();
        }
        paint(screen);
        take(screen.copy().flatten(), as_browsers_show(10 * control_.DelayTime));

        if (before) {
            screen = std::move(*before);
        } else if (control_.DisposalMode == DISPOSE_BACKGROUND) {
            screen.erase({frame.Left, frame.Top, frame.Width, frame.Height});
        }
        control_ = no_control;
    }

    void skip_pixels() {
        int code_size = 0;
        GifByteType* block = nullptr;
        for (check(DGifGetCode(gif_, &code_size, &block)); block != nullptr;) {
            check(DGifGetCodeNext(gif_, &block));
        }
    }

    void paint(Layer& screen) {
        const GifImageDesc& frame = gif_->Image;
        const Palette palette = read_palette();
        const int visible = std::min(frame.Width, screen.width() - frame.Left);
        std::vector<GifPixelType> indices(frame.Width);
        const auto paint_rows = [&](int first, int step) {
            for (int y = first; y < frame.Height; y += step) {
                check(DGifGetLine(gif_, indices.data(), frame.Width));
                for (int x = 0; x < visible && frame.Top + y < screen.height(); ++x) {
                    if (indices[x] != control_.TransparentColor) {
                        const GifColorType& colour = palette[indices[x]];
                        screen.set(frame.Left + x, frame.Top + y, colour.Red, colour.Green,
                                   colour.Blue);
                    }
                }
            }
        };
        if (gif_->Image.Interlace) {
            paint_rows(0, 8);
            paint_rows(4, 8);
            paint_rows(2, 4);
            paint_rows(1, 2);
        } else {
            paint_rows(0, 1);
        }
    }

    [[nodiscard]] Palette read_palette() const {
        const ColorMapObject* map =
            gif_->Image.ColorMap != nullptr ? gif_->Image.ColorMap : gif_->SColorMap;
        if (map == nullptr) {
            fail(D_GIF_ERR_NO_COLOR_MAP);
        }
        Palette palette{};
        std::copy_n(map->Colors, std::min<std::size_t>(map->ColorCount, palette.size()),
                    palette.begin());
        return palette;
    }

    GifFileType* gif_ = nullptr;
    /// For the frame that comes next.
    GraphicsControlBlock control_ = no_control;
    int loops_ = 1;
    FrameCount count_;
};

}  // namespace

int decode_gif(std::string_view file, const FrameSink& take) {
    GifReader(open_bytes(file).get()).read({});
    return GifReader(open_bytes(file).get()).read(take);
}

}  // namespace st7920
