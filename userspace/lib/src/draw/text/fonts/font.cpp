// SPDX-License-Identifier: MIT
#include <st7920/font.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <mutex>
#include <optional>

#include <fmt/core.h>
#include <unistd.h>

#include <st7920/error.hpp>

#include "base/check_index.hpp"
#include "base/font_files.hpp"
#include "base/fork_safe_mutex.hpp"
#include "draw/area.hpp"
#include "draw/text/fonts/face.hpp"
#include "draw/text/fonts/names.hpp"

namespace st7920 {
namespace {

struct SmallFont {
    int height;
    const char* name;
};

constexpr std::array<SmallFont, 8> small_fonts = {{{14, "7x14"},
                                                   {13, "6x13"},
                                                   {12, "6x12"},
                                                   {10, "6x10"},
                                                   {9, "6x9"},
                                                   {8, "5x8"},
                                                   {7, "5x7"},
                                                   {0, "4x6"}}};
constexpr int unifont_size = 16;
/// Any smaller, and its characters are blots.
constexpr int least_legible_unifont = 12;

void check_font_size(int size) {
    if (size != 0 && (size < Font::min_size || size > Font::max_size)) {
        throw_usage_error(fmt::format("there is no font size {}", as_given(size)),
                          fmt::format("use {} to {}", Font::min_size, Font::max_size));
    }
}

/// Unifont has too many characters for one file: those past U+FFFF are in a second.
FontFile unifont_file(bool upper) {
    const std::string path = unifont_folder() + (upper ? "/unifont_upper.otf" : "/unifont.otf");
    if (::access(path.c_str(), R_OK) != 0) {
        throw_system_error(errno, "cannot open " + path, "install the package fonts-unifont");
    }
    return {.path = path, .may_be_mapped = true};
}

}  // namespace

/// A font file, and the files of Unifont that may supply what it lacks.
class Font::Faces {
public:
    enum class Spares { none, upper, both };

    Faces(const FontFile& file, int size, Spares spares = Spares::none, int spare_size = 0)
        : main(file, size), spares_(spares), spare_size_(spare_size) {}

    FontFace& face_for(char32_t character) {
        if (companion && main.index_of(character) == 0) {
            return *companion;
        }
        const bool upper = character > 0xFFFF;
        if (spares_ < (upper ? Spares::upper : Spares::both) || main.index_of(character) != 0) {
            return main;
        }
        std::optional<FontFace>& spare = upper ? upper_ : lower_;
        return spare ? *spare : spare.emplace(unifont_file(upper), spare_size_);
    }

    FontFace main;
    /// Supplies what it lacks, in place of Unifont.
    std::optional<FontFace> companion;
    /// Guards what face_for() opens and the faces load.
    ForkSafeMutex mutex;

private:
    Spares spares_;
    int spare_size_;
    std::optional<FontFace> lower_;
    std::optional<FontFace> upper_;
};

Font::Font(std::unique_ptr<Faces> faces) : faces_(std::move(faces)) {}

Font::Font(const std::string& path, int size) {
    check_font_size(size);
    faces_ = std::make_unique<Faces>(FontFile{path}, size);
}

Font Font::unifont(int size) {
    check_font_size(size);
    return Font(std::make_unique<Faces>(unifont_file(false), size, Faces::Spares::upper, size));
}

Font Font::named(const std::string& name, int size) {
    check_font_size(size);
    const FontFile file = find_font(name);
    auto faces = std::make_unique<Faces>(file, size);
    if (!file.companion.empty()) {
        faces->companion.emplace(FontFile{file.companion}, size);
    }
    return Font(std::move(faces));
}

Font Font::for_size(int size) {
    check_font_size(size);
    if (size == 0 || size >= unifont_size) {
        return unifont(size);
    }
    const SmallFont& small =
        *std::ranges::find_if(small_fonts, [&](const auto& each) { return each.height <= size; });
    const std::optional<FontFile> file = find_bitmap_font(small.name);
    if (!file) {
        return unifont(size);
    }
    const auto spares = size >= least_legible_unifont ? Faces::Spares::both : Faces::Spares::none;
    return Font(std::make_unique<Faces>(*file, 0, spares, small.height));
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
    const std::lock_guard lock(faces_->mutex);
    return faces_->face_for(character).index_of(character) != 0;
}

int Font::advance(char32_t character) const {
    const std::lock_guard lock(faces_->mutex);
    return faces_->face_for(character).shape(character).advance;
}

Rect Font::ink(char32_t character) const {
    const std::lock_guard lock(faces_->mutex);
    const FontShape& shape = faces_->face_for(character).shape(character);
    return {shape.left, ascent() - shape.rise, shape.dots.width(), shape.dots.height()};
}

void Font::draw(Bitmap& target, int x, int y, char32_t character) const {
    const std::lock_guard lock(faces_->mutex);
    const FontShape& shape = faces_->face_for(character).shape(character);
    overlay(target, shape.dots, x + shape.left, y + ascent() - shape.rise);
}

Bitmap Font::render(char32_t character) const {
    Bitmap cell(advance(character), height());
    draw(cell, 0, 0, character);
    return cell;
}

}  // namespace st7920
