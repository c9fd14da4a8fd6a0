// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <st7920/bitmap.hpp>
#include <st7920/export.hpp>

namespace st7920 {

/// A BDF, PCF, PSF, TrueType or OpenType font at one size. Threads may share one.
class ST7920_API Font {
public:
    static constexpr int min_size = 4;
    static constexpr int max_size = 256;

    /// `size` is in dots. 0 picks a bitmap font's own size, and 16 for an outline font. A bitmap
    /// font also comes in whole multiples of its size.
    explicit Font(const std::string& path, int size = 0);
    /// GNU Unifont, from the folder that $ST7920_UNIFONT_DIR names or else the system's.
    static Font unifont(int size = 0);
    /// A file, or else an installed font: "5x7", "Lat15-Terminus12x6" or "DejaVu Sans:bold".
    static Font named(const std::string& name, int size = 0);
    /// Unifont from 16 dots up. Below that, the largest X11 bitmap font that is no higher, or the
    /// smallest there is.
    static Font for_size(int size);

    Font(Font&&) noexcept;
    Font& operator=(Font&&) noexcept;
    ~Font();

    /// The height of a line, and of the part of it above the baseline.
    [[nodiscard]] int height() const;
    [[nodiscard]] int ascent() const;
    /// How many dots draw_text() takes for the text's longest line.
    [[nodiscard]] int width(std::u32string_view text) const;
    [[nodiscard]] int width(std::string_view utf8) const;

    /// The font's own stand-in is used for a character that it does not have.
    [[nodiscard]] bool has(char32_t character) const;
    /// How far the character moves the pen. Combining marks usually do not move it.
    [[nodiscard]] int advance(char32_t character) const;
    /// Where its dots are, from the pen and the top of the line. Italics, accents and icons may
    /// reach outside advance() and height().
    [[nodiscard]] Rect ink(char32_t character) const;
    /// Turns on the character's dots, for a pen at `x` on the line whose top is at `y`.
    void draw(Bitmap& target, int x, int y, char32_t character) const;
    /// The character alone, advance() dots wide and height() dots high.
    [[nodiscard]] Bitmap render(char32_t character) const;

private:
    class Faces;
    explicit Font(std::unique_ptr<Faces> faces);

    std::unique_ptr<Faces> faces_;
};

/// A font that Font::named() finds.
struct InstalledFont {
    enum class Kind { x11, console, family };

    Kind kind;
    std::string name;
};

/// By kind, and then by name with numbers in their order.
ST7920_API std::vector<InstalledFont> installed_fonts();

}  // namespace st7920
