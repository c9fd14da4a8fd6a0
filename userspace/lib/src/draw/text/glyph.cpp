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
#include "draw/text/fonts/face.hpp"
#include "draw/text/unicode.hpp"

namespace st7920 {
namespace {

/// Where a glyph's edge goes to be centred on `cell`, moved as little as takes in all of the ink.
int glyph_edge(int cell_start, int cell_length, int ink_start, int ink_length) {
    return std::clamp(cell_start + (cell_length - glyph_size) / 2,
                      ink_start + ink_length - glyph_size, ink_start);
}

/// A character with room around it, since italics and accents reach outside their cell.
struct CharacterSheet {
    CharacterSheet(const Font& font, char32_t character)
        : cell{font.height(), font.height(), font.advance(character), font.height()},
          dots(cell.width + 2 * cell.x, cell.height + 2 * cell.y) {
        font.draw(dots, cell.x, cell.y, character);
        ink = dots.inked_area();
        if (!font.has(character) || (ink.width == 0 && must_leave_a_mark(character))) {
            throw_error(
                fmt::format("the font has no U+{:04X}", static_cast<std::uint32_t>(character)),
                "use another font");
        }
    }

    [[nodiscard]] bool fits() const { return std::max(ink.width, ink.height) <= glyph_size; }
    [[nodiscard]] Bitmap glyph() const {
        return dots.cropped({glyph_edge(cell.x, cell.width, ink.x, ink.width),
                             glyph_edge(cell.y, cell.height, ink.y, ink.height), glyph_size,
                             glyph_size});
    }

    Rect cell;
    Bitmap dots;
    Rect ink;
};

Bitmap render_glyph(const Picture& picture, const Colours& colours, Dither dither,
                    PictureSettings::Values settings, const std::string& name) {
    const bool fits = picture.width() <= glyph_size && picture.height() <= glyph_size;
    const Scaling shrinking = dither == Dither::automatic ? Scaling::automatic : Scaling::fit;
    settings.position.reset();
    Renderer renderer(complete_picture(
        {glyph_size, glyph_size},
        with_options(settings, {.scaling = fits ? Scaling::none : shrinking, .dither = dither})));
    renderer.add(picture, colours);
    return renderer.finish(name).front().dots.cropped({0, 0, glyph_size, glyph_size});
}

}  // namespace

Bitmap glyph_from_picture(const Picture& picture, Dither dither) {
    return render_glyph(picture, {}, dither, unstretched().values(), "the picture");
}

Bitmap glyph_from_font(const Font& font, char32_t character) {
    const CharacterSheet sheet(font, character);
    if (!sheet.fits()) {
        throw_error(fmt::format("U+{:04X} is {}x{} dots and a glyph is {}x{}",
                                static_cast<std::uint32_t>(character), sheet.ink.width,
                                sheet.ink.height, glyph_size, glyph_size),
                    "use a smaller size");
    }
    return sheet.glyph();
}

Bitmap fitted_glyph(const std::string& font_name, char32_t character) {
    const FontFile file = find_font(font_name);
    Font font = Font::named(font_name);
    const bool has_every_size = FontFace(file, 0).is_scalable();
    for (int size = glyph_size - 1;
         has_every_size && size >= Font::min_size && !CharacterSheet(font, character).fits();
         --size) {
        font = Font::named(font_name, size);
    }
    return glyph_from_font(font, character);
}

Bitmap read_glyph(Input& input, const std::string& encoding) {
    return read_glyph(input, encoding, unstretched());
}

Bitmap read_glyph(Input& input, const std::string& encoding, const PictureSettings& settings) {
    PictureSettings::Values hints = settings.values();
    const auto ignore = [&](const char* why) {
        tell(hints.warn, {Warning::Kind::ignored_option,
                          fmt::format("{} {} has no effect", input.name(), why)});
    };
    if (!is_picture(input)) {
        const std::string_view start = input.peek(4096);
        if (std::ranges::any_of(start, [](char byte) { return byte > 0 && byte < 3; })) {
            refuse_format(input);
        }
        hints.array.ignore(input.name(), hints.warn);
        if (hints.threshold) {
            ignore("is ASCII art, so a threshold");
        }
        return glyph_from_art(decode_text(input, encoding), input.name());
    }
    if (!encoding.empty()) {
        ignore("is a picture, so an encoding");
    }
    hints.is_glyph = true;
    const ColourPicture picture =
        read_first_frame(input, {{glyph_size, glyph_size}, Scaling::fit, hints.array, hints.warn});
    return render_glyph(picture.grey, picture.colours, Dither::automatic, hints, input.name());
}

}  // namespace st7920
