// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include <ft2build.h>
#include FT_FREETYPE_H

#include <st7920/bitmap.hpp>

#include "base/converter.hpp"
#include "draw/text/fonts/names.hpp"

namespace st7920 {

struct FontShape {
    /// With no blank margin.
    Bitmap dots;
    /// From the pen, which is on the baseline, to the top left corner of `dots`.
    int left = 0;
    int rise = 0;
    int advance = 0;
};

/// One font file, set to a size.
class FontFace {
public:
    FontFace(const FontFile& file, int size);

    [[nodiscard]] bool is_scalable() const { return FT_IS_SCALABLE(face_); }
    [[nodiscard]] int ascent() const;
    [[nodiscard]] int height() const;
    /// 0 for a character that the font lacks.
    [[nodiscard]] FT_UInt index_of(char32_t character);
    /// Lasts until the next call.
    const FontShape& shape(char32_t character);

private:
    void open(const FontFile& file);
    FT_Error open_bytes(std::shared_ptr<const std::string> bytes, int index);
    void choose_characters();
    void select_strike(int size);
    FontShape load(FT_UInt index);
    [[nodiscard]] int bits_per_pixel(const FT_Bitmap& bitmap) const;
    void check(FT_Error error) const;

    std::string path_;
    /// What FreeType reads in place of the file.
    std::shared_ptr<const std::string> bytes_;
    std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library_{nullptr,
                                                                          FT_Done_FreeType};
    std::unique_ptr<FT_FaceRec_, decltype(&FT_Done_Face)> face_{nullptr, FT_Done_Face};
    bool has_code_points_ = false;
    /// From Unicode to the font's own character set, if it has one that iconv knows.
    std::optional<Converter> to_own_set_;
    /// Those of a two-byte code that the font leaves out.
    FT_ULong dropped_bits_ = 0;
    int zoom_ = 1;
    std::unordered_map<FT_UInt, FontShape> shapes_;
    std::size_t shape_bytes_ = 0;
};

}  // namespace st7920
