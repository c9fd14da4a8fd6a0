// SPDX-License-Identifier: MIT
#include "system/console_font.hpp"

#include <fmt/core.h>

#include <array>
#include <string_view>

#include <st7920/error.hpp>
#include <st7920/font.hpp>

#include "cli/command.hpp"
#include "system/sysfs.hpp"

namespace st7920::ctl {
namespace {

struct FontChoice {
    const char* name;
    Size cell;
    /// The first file that has a character supplies it.
    std::array<const char*, 2> files;
};

// The only 6x8 font in xfonts-base stops at ASCII.
constexpr std::array<FontChoice, 3> font_choices = {{
    {"4x6", {4, 6}, {"4x6"}},
    {"5x8", {5, 8}, {"5x8"}},
    {"6x8", {6, 8}, {"clR6x8", "5x8"}},
}};

// Latin-1 keeps its places. These take those of its 65 control codes.
constexpr std::u32string_view extra_characters =
    U"�─│┌┐└┘├┤┬┴┼═║╔╗╚╝╠╣╦╩╬█▀▄▌▐░▒▓■◆●•←↑→↓▲▼▶◀‘’“”–—…€≤≥≠π";

std::vector<char32_t> console_repertoire() {
    std::vector<char32_t> characters;
    std::u32string_view extras = extra_characters;
    for (char32_t code = 0; code < ConsoleFont::glyph_count; ++code) {
        if (code >= 0x20 && (code < 0x7f || code >= 0xa0)) {
            characters.push_back(code);
        } else if (extras.empty()) {
            characters.push_back(0);
        } else {
            characters.push_back(extras.front());
            extras.remove_prefix(1);
        }
    }
    return characters;
}

Font open_x11_font(const char* name) {
    const std::string path = fmt::format("/usr/share/fonts/X11/misc/{}.pcf.gz", name);
    if (!is_present(path)) {
        throw_error(fmt::format("{} is missing", path),
                    "install it with 'sudo apt install xfonts-base'", ENOENT);
    }
    return Font(path);
}

}  // namespace

std::vector<std::string> ConsoleFont::names() {
    std::vector<std::string> names;
    names.reserve(font_choices.size());
    for (const FontChoice& choice : font_choices) {
        names.emplace_back(choice.name);
    }
    return names;
}

ConsoleFont ConsoleFont::load(const std::string& name) {
    const FontChoice& choice = font_choices[parse_choice(name, names())];
    ConsoleFont font = {choice.cell, std::vector<std::uint8_t>(glyph_count * bytes_per_glyph),
                        std::vector<char32_t>(glyph_count)};
    const std::vector<char32_t> wanted = console_repertoire();
    for (const char* file : choice.files) {
        if (file == nullptr) {
            break;
        }
        const Font source = open_x11_font(file);
        for (unsigned index = 0; index < glyph_count; ++index) {
            if (font.characters[index] != 0 || wanted[index] == 0 || !source.has(wanted[index])) {
                continue;
            }
            Bitmap glyph(choice.cell.width, choice.cell.height);
            source.draw(glyph, 0, 0, wanted[index]);
            std::copy(glyph.bytes().begin(), glyph.bytes().end(),
                      &font.rows[index * bytes_per_glyph]);
            font.characters[index] = wanted[index];
        }
    }
    return font;
}

}  // namespace st7920::ctl
