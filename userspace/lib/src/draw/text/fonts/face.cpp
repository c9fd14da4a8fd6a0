// SPDX-License-Identifier: MIT
#include "draw/text/fonts/face.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <string_view>

#include <fmt/core.h>
#include FT_BDF_H
#include <sys/stat.h>
#include <unistd.h>

#include <st7920/error.hpp>
#include <st7920/font.hpp>

#include "base/bytes.hpp"
#include "draw/text/fonts/font_copy.hpp"
#include "draw/text/fonts/rewrite.hpp"
#include "lower_case.hpp"

namespace st7920 {
namespace {

constexpr int default_outline_size = 16;
constexpr int max_glyph_side = 8 * Font::max_size;
/// Enough for some 2,000 characters of 16 dots.
constexpr std::size_t max_shape_bytes = 256 << 10;

/// The character sets that X11 and iconv have different names for.
struct X11Set {
    std::string_view registry;
    const char* encoding;
    bool is_euc;
};

constexpr auto x11_sets = std::to_array<X11Set>({{"gb2312", "EUC-CN", true},
                                                 {"jisx0208", "EUC-JP", true},
                                                 {"jisx0213", "EUC-JISX0213", true},
                                                 {"ksc5601", "EUC-KR", true},
                                                 {"ksx1001", "EUC-KR", true},
                                                 {"jisx0201", "SHIFT_JIS", false}});

/// Rounds one of FreeType's lengths, which count 64ths of a dot.
int whole_dots(FT_Pos length) {
    return static_cast<int>((length + 32) >> 6);
}

bool has_lines(FT_Face face) {
    return FT_IS_SCALABLE(face) || (face->num_fixed_sizes > 0 && face->available_sizes->height > 0);
}

}  // namespace

FontFace::FontFace(const FontFile& file, int size) : path_(file.path) {
    open(file);
    choose_characters();
    if (FT_IS_SCALABLE(face_)) {
        check(FT_Set_Pixel_Sizes(face_.get(), 0, size == 0 ? default_outline_size : size));
    } else {
        select_strike(size);
    }
    if (height() < 1 || height() > max_glyph_side) {
        throw_error(fmt::format("{} has lines {} dots high", path_, height()), "use another font");
    }
}

int FontFace::ascent() const {
    return whole_dots(face_->size->metrics.ascender) * zoom_;
}

int FontFace::height() const {
    return ascent() - whole_dots(face_->size->metrics.descender) * zoom_;
}

FT_UInt FontFace::index_of(char32_t character) {
    if (!to_own_set_) {
        // Of an unknown character set, only ASCII can be taken to agree with Unicode.
        return has_code_points_ || character < 0x80 ? FT_Get_Char_Index(face_.get(), character) : 0;
    }
    std::array<char, 2> bytes{};
    std::span<char> room = bytes;
    std::string_view point(reinterpret_cast<const char*>(&character), sizeof character);
    if (to_own_set_->convert(point, room) != 0) {
        return 0;
    }
    to_own_set_->flush(room);
    const FT_ULong code = big_endian({bytes.data(), bytes.size()}, 0, bytes.size() - room.size());
    return FT_Get_Char_Index(face_.get(), code > 0xFF ? code ^ dropped_bits_ : code);
}

const FontShape& FontFace::shape(char32_t character) {
    const FT_UInt index = index_of(character);
    auto found = shapes_.find(index);
    if (found == shapes_.end()) {
        if (shape_bytes_ > max_shape_bytes) {
            shapes_.clear();
            shape_bytes_ = 0;
        }
        found = shapes_.emplace(index, load(index)).first;
        shape_bytes_ += sizeof *found + found->second.dots.bytes().size();
    }
    return found->second;
}

FT_Error FontFace::open_bytes(std::shared_ptr<const std::string> bytes, int index) {
    face_.reset();
    bytes_ = std::move(bytes);
    FT_Face face = nullptr;
    const FT_Error error =
        FT_New_Memory_Face(library_.get(), reinterpret_cast<const FT_Byte*>(bytes_->data()),
                           static_cast<FT_Long>(bytes_->size()), index, &face);
    face_.reset(face);
    return error;
}

void FontFace::open(const FontFile& file) {
    struct stat status {};
    if (::stat(path_.c_str(), &status) != 0 || ::access(path_.c_str(), R_OK) != 0) {
        throw_system_error(errno, "cannot open the font " + path_,
                           "give the path of a font file, or a font's name");
    }
    FT_Library library = nullptr;
    check(FT_Init_FreeType(&library));
    library_.reset(library);

    // In place first, so that a huge file which is no font is not read. An index of -1 only asks.
    FT_Face face = nullptr;
    if (S_ISREG(status.st_mode) &&
        FT_New_Face(library, path_.c_str(), file.may_be_mapped ? file.index : -1, &face) == 0) {
        face_.reset(face);
        if ((file.may_be_mapped || open_bytes(copy_of_font(path_), file.index) == 0) &&
            has_lines(face_.get())) {
            return;
        }
    }
    std::string rewritten = S_ISREG(status.st_mode) ? rewrite_as_bdf(path_) : "";
    if (rewritten.empty()) {
        throw_error(path_ + " is not a font", "give a BDF, PCF, PSF, TrueType or OpenType file");
    }
    check(open_bytes(std::make_shared<std::string>(std::move(rewritten)), 0));
}

/// A bitmap font that names no real character set, as icon fonts do, is taken by its numbers.
void FontFace::choose_characters() {
    if (face_->charmap == nullptr && face_->num_charmaps > 0) {
        check(FT_Set_Charmap(face_.get(), face_->charmaps[0]));
    }
    has_code_points_ =
        face_->charmap != nullptr && (face_->charmap->encoding == FT_ENCODING_UNICODE ||
                                      face_->charmap->encoding == FT_ENCODING_MS_SYMBOL);
    const char* encoding = nullptr;
    const char* registry = nullptr;
    if (has_code_points_ || FT_Get_BDF_Charset_ID(face_.get(), &encoding, &registry) != 0) {
        return;
    }
    const std::string set = lower_case(registry != nullptr ? registry : "");
    const std::string part = lower_case(encoding != nullptr ? encoding : "");
    has_code_points_ = set.empty() || set == "fontspecific" || part == "fontspecific" ||
                       set == "rawin" || set.starts_with("sunol") || set.ends_with("10646") ||
                       (set.ends_with("8859") && (part.empty() || part == "1"));
    if (has_code_points_) {
        return;
    }
    const std::string family = set.substr(0, set.find('.'));
    const auto* const known = std::ranges::find(x11_sets, family, &X11Set::registry);
    const bool is_known = known != x11_sets.end();
    dropped_bits_ = is_known && known->is_euc && part != "1" ? 0x8080 : 0;
    // As in ISO8859-2 or KOI8-R, as in BIG5-0, and as in microsoft-cp1251
    const std::string whole = is_known ? known->encoding : set + "-" + part;
    for (const std::string& name : {whole, family, part}) {
        if (!name.empty() && to_own_set_.emplace(Converter::code_points, name.c_str()).exists()) {
            return;
        }
    }
    to_own_set_.reset();
}

/// Picks the largest of a bitmap font's sizes of which `size` is a multiple.
void FontFace::select_strike(int size) {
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

FontShape FontFace::load(FT_UInt index) {
    check(FT_Load_Glyph(face_.get(), index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO));
    const FT_GlyphSlotRec& slot = *face_->glyph;
    const int advance = std::max(whole_dots(slot.advance.x), 0);
    const auto width = static_cast<int>(slot.bitmap.width);
    const auto height = static_cast<int>(slot.bitmap.rows);
    if (std::max({width, height, advance, std::abs(slot.bitmap_left), std::abs(slot.bitmap_top)}) >
        max_glyph_side / zoom_) {
        throw_error(fmt::format("{} has a character larger than {} dots", path_, max_glyph_side),
                    "use another font");
    }
    FontShape shape{Bitmap(width * zoom_, height * zoom_), slot.bitmap_left * zoom_,
                    slot.bitmap_top * zoom_, advance * zoom_};
    for (int y = 0; y < shape.dots.height(); ++y) {
        const unsigned char* row = slot.bitmap.buffer + y / zoom_ * slot.bitmap.pitch;
        for (int x = 0; x < shape.dots.width(); ++x) {
            // Bitmap fonts may hold shades of grey, whose top bit decides.
            const int bit = x / zoom_ * bits_per_pixel(slot.bitmap);
            shape.dots.set(x, y, (row[bit / 8] & (0x80U >> (bit % 8))) != 0);
        }
    }
    const Rect ink = shape.dots.inked_area();
    return {shape.dots.cropped(ink), shape.left + ink.x, shape.rise - ink.y, shape.advance};
}

int FontFace::bits_per_pixel(const FT_Bitmap& bitmap) const {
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

void FontFace::check(FT_Error error) const {
    if (error != 0) {
        throw_error(fmt::format("the font {} is damaged (FreeType error {:#04x})", path_, error),
                    "use another");
    }
}

}  // namespace st7920
