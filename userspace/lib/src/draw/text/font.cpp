// SPDX-License-Identifier: MIT
#include <st7920/font.hpp>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <unordered_map>

#include <fmt/core.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include <sys/stat.h>
#include <unistd.h>

#include <st7920/error.hpp>

#include "base/unifont.hpp"

namespace st7920 {
namespace {

constexpr int default_outline_size = 16;
constexpr int max_glyph_side = 8 * Font::max_size;

/// Rounds one of FreeType's lengths, which count 64ths of a dot.
int whole_dots(FT_Pos length) {
    return static_cast<int>((length + 32) >> 6);
}

}  // namespace

struct FontShape {
    Bitmap dots;
    /// From the pen, which is on the baseline, to the top left corner of `dots`.
    int left = 0;
    int rise = 0;
    int advance = 0;
};

/// One font file, set to a size.
class FontFace {
public:
    FontFace(const std::string& path, int size) : path_(path) {
        open();
        if (FT_IS_SCALABLE(face_)) {
            check(FT_Set_Pixel_Sizes(face_.get(), 0, size == 0 ? default_outline_size : size));
        } else {
            select_strike(size);
        }
        if (height() < 1 || height() > max_glyph_side) {
            throw_error(fmt::format("{} has lines {} dots high", path, height()),
                        "use another font");
        }
    }

    [[nodiscard]] int ascent() const { return whole_dots(face_->size->metrics.ascender) * zoom_; }
    [[nodiscard]] int height() const {
        return ascent() - whole_dots(face_->size->metrics.descender) * zoom_;
    }

    [[nodiscard]] FT_UInt index_of(char32_t character) const {
        // Of a legacy character set, only ASCII can be taken to agree with Unicode.
        const bool unicode =
            face_->charmap != nullptr && face_->charmap->encoding == FT_ENCODING_UNICODE;
        return unicode || character < 0x80 ? FT_Get_Char_Index(face_.get(), character) : 0;
    }

    const FontShape& shape(char32_t character) {
        const FT_UInt index = index_of(character);
        auto found = shapes_.find(index);
        if (found == shapes_.end()) {
            found = shapes_.emplace(index, load(index)).first;
        }
        return found->second;
    }

private:
    void open() {
        struct stat status {};
        if (::stat(path_.c_str(), &status) != 0 || ::access(path_.c_str(), R_OK) != 0) {
            throw_system_error(errno, "cannot open the font " + path_,
                               "give the path of a font file");
        }
        FT_Library library = nullptr;
        check(FT_Init_FreeType(&library));
        library_.reset(library);

        FT_Face face = nullptr;
        if (!S_ISREG(status.st_mode) || FT_New_Face(library, path_.c_str(), 0, &face) != 0) {
            throw_error(path_ + " is not a font", "give a BDF, PCF, TrueType or OpenType file");
        }
        face_.reset(face);
        if (face->charmap == nullptr && face->num_charmaps > 0) {
            check(FT_Set_Charmap(face, face->charmaps[0]));
        }
    }

    /// Picks the largest of a bitmap font's sizes of which `size` is a multiple.
    void select_strike(int size) {
        int best = size == 0 ? 0 : -1;
        int best_height = 0;
        std::string heights;
        for (int strike = 0; size != 0 && strike < face_->num_fixed_sizes; ++strike) {
            const int height = face_->available_sizes[strike].height;
            heights += fmt::format("{}{}", heights.empty() ? "" : " or ", height);
            if (height > best_height && size % height == 0) {
                best = strike;
                best_height = height;
                zoom_ = size / height;
            }
        }
        if (best < 0) {
            throw_usage_error(fmt::format("{} is a bitmap font with no size {}", path_, size),
                              fmt::format("use a multiple of {}", heights));
        }
        check(FT_Select_Size(face_.get(), best));
    }

    FontShape load(FT_UInt index) {
        check(FT_Load_Glyph(face_.get(), index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO));
        const FT_GlyphSlotRec& slot = *face_->glyph;
        const int advance = std::max(whole_dots(slot.advance.x), 0);
        const auto width = static_cast<int>(slot.bitmap.width);
        const auto height = static_cast<int>(slot.bitmap.rows);
        if (std::max({width, height, advance}) > max_glyph_side / zoom_) {
            throw_error(
                fmt::format("{} has a character larger than {} dots", path_, max_glyph_side),
                "use another font");
        }
        FontShape shape{Bitmap(width * zoom_, height * zoom_), slot.bitmap_left * zoom_,
                        slot.bitmap_top * zoom_, advance * zoom_};
        for (int y = 0; y < shape.dots.height(); ++y) {
            for (int x = 0; x < shape.dots.width(); ++x) {
                shape.dots.set(x, y, is_inked(slot.bitmap, x / zoom_, y / zoom_));
            }
        }
        return shape;
    }

    /// Bitmap fonts may hold shades of grey, whose top bit decides.
    [[nodiscard]] bool is_inked(const FT_Bitmap& bitmap, int x, int y) const {
        const int bit = x * bits_per_pixel(bitmap);
        return (bitmap.buffer[y * bitmap.pitch + bit / 8] & (0x80U >> (bit % 8))) != 0;
    }

    [[nodiscard]] int bits_per_pixel(const FT_Bitmap& bitmap) const {
        switch (bitmap.pixel_mode) {
            case FT_PIXEL_MODE_MONO:
                return 1;
            case FT_PIXEL_MODE_GRAY2:
                return 2;
            case FT_PIXEL_MODE_GRAY4:
                return 4;
            case FT_PIXEL_MODE_GRAY:
                return 8;
            default:
                throw_error(path_ + " is a colour font", "use a black and white one");
        }
    }

    void check(FT_Error error) const {
        if (error != 0) {
            throw_error(
                fmt::format("the font {} is damaged (FreeType error {:#04x})", path_, error),
                "use another");
        }
    }

    std::string path_;
    std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library_{nullptr,
                                                                          FT_Done_FreeType};
    std::unique_ptr<FT_FaceRec_, decltype(&FT_Done_Face)> face_{nullptr, FT_Done_Face};
    int zoom_ = 1;
    std::unordered_map<FT_UInt, FontShape> shapes_;
};

/// Unifont has too many characters for one file: those past U+FFFF are in a second.
class Font::Faces {
public:
    Faces(const std::string& path, int size) : main(path, size), size_(size) {}

    FontFace& face_for(char32_t character) {
        if (character <= 0xFFFF || upper_path.empty()) {
            return main;
        }
        if (!upper_) {
            upper_.emplace(upper_path, size_);
        }
        return *upper_;
    }

    FontFace main;
    std::string upper_path;

private:
    int size_;
    std::optional<FontFace> upper_;
};

Font::Font(const std::string& path, int size) {
    if (size != 0 && (size < min_size || size > max_size)) {
        throw_usage_error(fmt::format("there is no font size {}", size),
                          fmt::format("use {} to {}", min_size, max_size));
    }
    faces_ = std::make_unique<Faces>(path, size);
}

Font Font::unifont(int size) {
    const std::string folder = unifont_folder();
    const std::string path = folder + "/unifont.otf";
    if (::access(path.c_str(), R_OK) != 0) {
        throw_system_error(errno, "cannot open " + path, "install the package fonts-unifont");
    }
    Font font(path, size);
    font.faces_->upper_path = folder + "/unifont_upper.otf";
    return font;
}

Font::Font(Font&&) noexcept = default;
Font& Font::operator=(Font&&) noexcept = default;
Font::~Font() = default;

int Font::height() const {
    return faces_->main.height();
}

int Font::ascent() const {
    return faces_->main.ascent();
}

bool Font::has(char32_t character) const {
    return faces_->face_for(character).index_of(character) != 0;
}

int Font::advance(char32_t character) const {
    return faces_->face_for(character).shape(character).advance;
}

void Font::draw(Bitmap& target, int x, int y, char32_t character) const {
    const FontShape& shape = faces_->face_for(character).shape(character);
    const int left = x + shape.left;
    const int top = y + ascent() - shape.rise;
    for (int row = 0; row < shape.dots.height(); ++row) {
        for (int column = 0; column < shape.dots.width(); ++column) {
            if (shape.dots.get(column, row)) {
                target.set(left + column, top + row);
            }
        }
    }
}

Bitmap Font::render(char32_t character) const {
    Bitmap cell(advance(character), height());
    draw(cell, 0, 0, character);
    return cell;
}

}  // namespace st7920
