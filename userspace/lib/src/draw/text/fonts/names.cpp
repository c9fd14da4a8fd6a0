// SPDX-License-Identifier: MIT
#include "draw/text/fonts/names.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <memory>
#include <span>
#include <string_view>

#include <fmt/core.h>
#include <fontconfig/fontconfig.h>
#include <unistd.h>

#include <st7920/error.hpp>
#include <st7920/font.hpp>

#include "lower_case.hpp"

namespace st7920 {
namespace {

struct FontFolder {
    InstalledFont::Kind kind;
    const char* path;
};

constexpr std::array<FontFolder, 5> font_folders = {{
    {InstalledFont::Kind::x11, "/usr/share/fonts/X11/misc/"},
    {InstalledFont::Kind::x11, "/usr/share/fonts/X11/75dpi/"},
    {InstalledFont::Kind::x11, "/usr/share/fonts/misc/"},
    {InstalledFont::Kind::console, "/usr/share/consolefonts/"},
    {InstalledFont::Kind::console, "/usr/share/kbd/consolefonts/"},
}};
constexpr std::array<std::string_view, 7> font_endings = {".pcf.gz", ".pcf",     ".bdf", ".psf.gz",
                                                          ".psf",    ".psfu.gz", ".psfu"};

using FontPattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;
using FontConfig = std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)>;

/// One of our own, so that the program's use of fontconfig is left alone.
FontConfig load_font_config() {
    FontConfig config(FcInitLoadConfigAndFonts(), FcConfigDestroy);
    if (!config) {
        throw_error("fontconfig cannot start", "give the path of a font file");
    }
    return config;
}

std::vector<std::string> pattern_strings(const FcPattern* pattern, const char* property) {
    std::vector<std::string> found;
    FcChar8* value = nullptr;
    while (FcPatternGetString(pattern, property, static_cast<int>(found.size()), &value) ==
           FcResultMatch) {
        found.emplace_back(reinterpret_cast<const char*>(value));
    }
    return found;
}

/// "DejaVu Sans Bold" and "dejavusans-bold" are the same.
std::string plain_name(std::string_view name) {
    std::string plain = lower_case(name);
    std::erase_if(plain, [](char letter) { return letter == ' ' || letter == '-'; });
    return plain;
}

bool is_called(const FcPattern* font, const char* property, const std::string& plain) {
    return std::ranges::any_of(pattern_strings(font, property),
                               [&](const std::string& name) { return plain_name(name) == plain; });
}

FontFile file_of(const FcPattern* font) {
    FontFile file = {pattern_strings(font, FC_FILE).at(0)};
    FcPatternGetInteger(font, FC_INDEX, 0, &file.index);
    return file;
}

std::span<FcPattern*> fonts_in(const FontConfig& config) {
    const FcFontSet* set = FcConfigGetFonts(config.get(), FcSetSystem);
    return set != nullptr ? std::span(set->fonts, set->nfont) : std::span<FcPattern*>();
}

/// fontconfig offers some font for any name at all, so its choice has to be checked.
std::optional<FontFile> find_family(const std::string& name) {
    const FontConfig config = load_font_config();
    const std::string family = name.substr(0, name.find(':'));
    const std::string plain = plain_name(family);
    // Apart, since a family may have a dash, after which the pattern would expect a size.
    const FontPattern wanted(
        FcNameParse(reinterpret_cast<const FcChar8*>(name.c_str() + family.size())),
        FcPatternDestroy);
    if (!wanted) {
        return std::nullopt;
    }
    FcPatternAddString(wanted.get(), FC_FAMILY, reinterpret_cast<const FcChar8*>(family.c_str()));
    FcConfigSubstitute(config.get(), wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result = FcResultNoMatch;
    const FontPattern best(FcFontMatch(config.get(), wanted.get(), &result), FcPatternDestroy);
    const bool generic = plain == "sans" || plain == "sansserif" || plain == "serif" ||
                         plain == "mono" || plain == "monospace";
    if (best && (generic || is_called(best.get(), FC_FAMILY, plain))) {
        return file_of(best.get());
    }
    for (const FcPattern* font : fonts_in(config)) {
        if (is_called(font, FC_FULLNAME, plain_name(name))) {
            return file_of(font);
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<FontFile> find_bitmap_font(const std::string& name) {
    for (const FontFolder& folder : font_folders) {
        for (const std::string_view ending : font_endings) {
            const std::string path = fmt::format("{}{}{}", folder.path, name, ending);
            if (::access(path.c_str(), F_OK) == 0) {
                return FontFile{path};
            }
        }
    }
    return std::nullopt;
}

FontFile find_font(const std::string& name) {
    std::error_code ignored;
    if (name.find('/') != name.npos || std::filesystem::is_regular_file(name, ignored)) {
        return {name};
    }
    if (const auto file = find_bitmap_font(name)) {
        return *file;
    }
    // The console's font of that name. X11's only 6x8 stops at ASCII.
    if (name == "6x8" && find_bitmap_font("clR6x8")) {
        return {.path = find_font("clR6x8").path, .companion = find_font("5x8").path};
    }
    if (const auto file = find_family(name)) {
        return *file;
    }
    throw_error(fmt::format("there is no font or file called '{}'", name),
                find_bitmap_font("5x7") ? "'st7920-ctl fonts' lists the fonts"
                                        : "the package xfonts-base has 5x7 and other small ones",
                ENOENT);
}

std::vector<InstalledFont> installed_fonts() {
    std::vector<InstalledFont> fonts;
    for (const FontFolder& folder : font_folders) {
        std::error_code ignored;
        for (const auto& entry : std::filesystem::directory_iterator(folder.path, ignored)) {
            const std::string file = entry.path().filename();
            for (const std::string_view ending : font_endings) {
                // Those are copies of a font, cut down to one of the older character sets.
                const bool is_subset =
                    file.find("-ISO8859-") != file.npos || file.find("-KOI8-") != file.npos;
                if (file.ends_with(ending) && !is_subset) {
                    fonts.push_back({folder.kind, file.substr(0, file.size() - ending.size())});
                }
            }
        }
    }
    const FontConfig config = load_font_config();
    for (const FcPattern* font : fonts_in(config)) {
        FcBool outline = FcFalse;
        FcPatternGetBool(font, FC_OUTLINE, 0, &outline);
        if (const auto names = pattern_strings(font, FC_FAMILY); outline && !names.empty()) {
            fonts.push_back({InstalledFont::Kind::family, names.front()});
        }
    }
    std::ranges::sort(fonts, [](const InstalledFont& a, const InstalledFont& b) {
        return a.kind != b.kind ? a.kind < b.kind : strverscmp(a.name.c_str(), b.name.c_str()) < 0;
    });
    const auto same = [](const auto& a, const auto& b) { return a.name == b.name; };
    fonts.erase(std::unique(fonts.begin(), fonts.end(), same), fonts.end());
    return fonts;
}

}  // namespace st7920
