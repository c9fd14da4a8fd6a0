// SPDX-License-Identifier: MIT
#include <st7920/glyph.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <st7920/encoding.hpp>
#include <st7920/error.hpp>
#include <st7920/picture_file.hpp>

#include "draw/picture/codecs/decoders.hpp"
#include "draw/picture/formats.hpp"
#include "draw/picture/renderer.hpp"

namespace st7920 {
namespace {

/// Where a glyph's edge goes to be centred on `cell`, moved as little as takes in all of the ink.
int glyph_edge(int cell_start, int cell_length, int ink_start, int ink_length) {
    return std::clamp(cell_start + (cell_length - glyph_size) / 2,
                      ink_start + ink_length - glyph_size, ink_start);
}

Bitmap render_glyph(const Picture& picture, const Colours& colours, Dither dither,
                    PictureSettings::Values settings, const std::string& name) {
    const bool fits = picture.width() <= glyph_size && picture.height() <= glyph_size;
    const Scaling shrinking = dither == Dither::automatic ? Scaling::automatic : Scaling::fit;
    Renderer renderer({glyph_size, glyph_size},
                      {.scaling = fits ? Scaling::none : shrinking, .dither = dither},
                      std::move(settings));
    renderer.add(picture, colours);
    return renderer.finish(name).front().dots.cropped({0, 0, glyph_size, glyph_size});
}

}  // namespace

Bitmap glyph_from_picture(const Picture& picture, Dither dither) {
    return render_glyph(picture, {}, dither, unstretched().values(), "the picture");
}

Bitmap glyph_from_font(const Font& font, char32_t character) {
    const auto code = static_cast<std::uint32_t>(character);
    if (!font.has(character)) {
        throw_error(fmt::format("the font has no U+{:04X}", code), "use another font");
    }
    // Italics and accents reach outside their cell.
    const int margin = font.height();
    const int advance = font.advance(character);
    Bitmap sheet(advance + 2 * margin, font.height() + 2 * margin);
    font.draw(sheet, margin, margin, character);

    const Rect ink = sheet.inked_area();
    if (ink.width > glyph_size || ink.height > glyph_size) {
        throw_error(fmt::format("U+{:04X} is {}x{} dots and a glyph is {}x{}", code, ink.width,
                                ink.height, glyph_size, glyph_size),
                    "use a smaller size");
    }
    return sheet.cropped({glyph_edge(margin, advance, ink.x, ink.width),
                          glyph_edge(margin, font.height(), ink.y, ink.height), glyph_size,
                          glyph_size});
}

Bitmap read_glyph(Input& input, const std::string& encoding) {
    return read_glyph(input, encoding, unstretched());
}

Bitmap read_glyph(Input& input, const std::string& encoding, const PictureSettings& settings) {
    if (!is_picture(input)) {
        const std::string_view start = input.peek(4096);
        if (std::ranges::any_of(start, [](char byte) { return byte > 0 && byte < 3; })) {
            refuse_format(input);
        }
        return glyph_from_art(decode_text(input, encoding), input.name());
    }
    PictureSettings::Values hints = settings.values();
    hints.is_glyph = true;
    const ColourPicture picture = read_first_frame(
        input,
        {{glyph_size, glyph_size}, Scaling::fit, hints.array_size, hints.bit_order, hints.warn});
    return render_glyph(picture.grey, picture.colours, Dither::automatic, hints, input.name());
}

}  // namespace st7920
