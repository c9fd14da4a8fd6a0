// SPDX-License-Identifier: MIT
#include "draw/text/fonts/rewrite.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <sstream>
#include <string_view>
#include <vector>

#include <fmt/core.h>
#include <zlib.h>

#include <st7920/encoding.hpp>
#include <st7920/error.hpp>

#include "base/bytes.hpp"
#include "base/decoding.hpp"

namespace st7920 {
namespace {

constexpr std::size_t max_rewritten_bytes = std::size_t{32} << 20;
constexpr int max_rewritten_side = 2048;

struct BdfGlyph {
    int advance = -1;
    int width = 0;
    int height = 0;
    /// From the pen to the bottom left corner, with y upwards.
    int x = 0;
    int y = 0;
    /// In hex, a line a row.
    std::string rows = {};
};

struct BdfFont {
    int ascent = 0;
    int descent = 0;
    std::vector<BdfGlyph> glyphs = {};
    /// The glyph of each character.
    std::map<int, std::size_t> characters = {};
};

[[noreturn]] void refuse_font(const std::string& path) {
    throw_error(fmt::format("the font {} is damaged or cut short", path), "copy it again");
}

void check_rewritten_size(const std::string& path, std::size_t bytes) {
    if (bytes > max_rewritten_bytes) {
        throw_error(fmt::format("{} is longer than the limit of {} MiB for such a font", path,
                                max_rewritten_bytes >> 20),
                    "use another");
    }
}

bool is_psf(std::string_view file) {
    return file.starts_with("\x36\x04") || file.starts_with("\x72\xB5\x4A\x86");
}

bool is_bdf(std::string_view file) {
    std::string word;
    std::istringstream(SourceText().next(file.substr(0, 4096))) >> word;
    return word == "STARTFONT" || word == "STARTCHAR" || word == "COMMENT";
}

/// Stops early at a file of another kind.
std::string read_unzipped(const std::string& path) {
    const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(gzopen(path.c_str(), "rbe"), gzclose);
    std::string bytes;
    std::array<char, 16384> chunk{};
    for (int count = 0; (count = gzread(file.get(), chunk.data(), chunk.size())) > 0;) {
        bytes.append(chunk.data(), count);
        if (!is_psf(bytes) && !is_bdf(bytes)) {
            break;
        }
        check_rewritten_size(path, bytes.size());
    }
    return bytes;
}

/// Each glyph has its characters, then perhaps sequences of them, and then an end mark.
void read_psf_characters(BdfFont& font, std::string_view table, bool in_utf8) {
    for (std::size_t glyph = 0; glyph < font.glyphs.size() && !table.empty(); ++glyph) {
        std::u32string characters;
        if (in_utf8) {
            characters = decode_text(table.substr(0, table.find_first_of("\xFE\xFF")), "UTF-8");
            table.remove_prefix(std::min(table.find('\xFF'), table.size() - 1) + 1);
        } else {
            for (char32_t code = 0; code != 0xFFFF && table.size() >= 2; table.remove_prefix(2)) {
                characters += code = little_endian(table, 0, 2);
            }
            characters.resize(
                std::min(characters.find_first_of(U"\xFFFE\xFFFF"), characters.size()));
        }
        for (const char32_t character : characters) {
            font.characters.emplace(character, glyph);
        }
    }
}

BdfFont read_psf(std::string_view file, const std::string& path) {
    const bool version_2 = file[0] != '\x36';
    const auto field = [&](int index) -> std::uint64_t {
        return little_endian(file, 4 * index, 4);
    };
    const unsigned mode = little_endian(file, 2, 1);
    const std::uint64_t start = version_2 ? field(2) : 4;
    const std::uint64_t count = version_2 ? field(4) : (mode & 1) != 0 ? 512 : 256;
    const std::uint64_t height = version_2 ? field(6) : little_endian(file, 3, 1);
    const std::uint64_t width = version_2 ? field(7) : 8;
    const bool has_table = (version_2 ? field(3) & 1 : mode & 6) != 0;
    const std::uint64_t stride = (width + 7) / 8;
    if (std::min({count, width, height}) < 1 || std::max(width, height) > max_rewritten_side ||
        count > 0x10000 || start + count * stride * height > file.size()) {
        refuse_font(path);
    }
    file.remove_prefix(start);

    // The file has no baseline. Console fonts keep about a fifth of their height below it.
    const auto descent = static_cast<int>(height / 5);
    BdfFont font = {static_cast<int>(height) - descent, descent};
    font.glyphs.resize(count, {static_cast<int>(width), static_cast<int>(width),
                               static_cast<int>(height), 0, -descent});
    for (BdfGlyph& glyph : font.glyphs) {
        for (std::size_t at = 0; at < stride * height; ++at) {
            glyph.rows += fmt::format("{:02X}{}", static_cast<unsigned char>(file[at]),
                                      (at + 1) % stride == 0 ? "\n" : "");
        }
        file.remove_prefix(stride * height);
    }
    if (has_table) {
        read_psf_characters(font, file, version_2);
    } else {
        // Without a table, the console takes the glyphs to be in the order of the first PC's.
        for (std::size_t glyph = ' '; glyph < std::min<std::size_t>(count, 256); ++glyph) {
            font.characters.emplace(
                decode_text(std::string(1, static_cast<char>(glyph)), "CP437").at(0), glyph);
        }
    }
    return font;
}

/// Takes the glyphs, and of the header only the height of a line.
BdfFont read_loose_bdf(std::string file, const std::string& path) {
    std::ranges::replace(file, '\r', '\n');
    std::istringstream lines(std::move(file));
    BdfFont font;
    BdfGlyph glyph;
    int code = -1;
    bool in_rows = false;
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        std::string word;
        words >> word;
        if (word == "ENDCHAR") {
            glyph.advance = glyph.advance < 0 ? glyph.width : glyph.advance;
            if (code >= 0 && font.characters.emplace(code, font.glyphs.size()).second) {
                font.glyphs.push_back(glyph);
            }
            glyph = {};
            code = -1;
            in_rows = false;
        } else if (in_rows && !word.empty() && word != "COMMENT") {
            glyph.rows += word + "\n";
        } else if (word == "BITMAP") {
            in_rows = true;
        } else if (word == "ENCODING") {
            words >> code;
        } else if (word == "DWIDTH") {
            words >> glyph.advance;
        } else if (word == "BBX") {
            words >> glyph.width >> glyph.height >> glyph.x >> glyph.y;
        } else if (word == "FONT_ASCENT") {
            words >> font.ascent;
        } else if (word == "FONT_DESCENT") {
            words >> font.descent;
        }
        const auto [least, most] = std::minmax({glyph.advance, glyph.width, glyph.height, glyph.x,
                                                glyph.y, font.ascent, font.descent});
        if (least < -max_rewritten_side || most > max_rewritten_side) {
            refuse_font(path);
        }
    }
    if (in_rows || font.glyphs.empty()) {
        refuse_font(path);
    }
    if (font.ascent <= 0) {
        for (const BdfGlyph& each : font.glyphs) {
            font.ascent = std::max(font.ascent, each.y + each.height);
            font.descent = std::max(font.descent, -each.y);
        }
    }
    return font;
}

std::string write_bdf(const BdfFont& font, const std::string& path) {
    std::string bdf = fmt::format(
        "STARTFONT 2.1\nFONT rewritten\nSIZE {0} 72 72\nFONTBOUNDINGBOX {0} {0} 0 {1}\n"
        "STARTPROPERTIES 4\nFONT_ASCENT {2}\nFONT_DESCENT {3}\nCHARSET_REGISTRY \"ISO10646\"\n"
        "CHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS {4}\n",
        font.ascent + font.descent, -font.descent, font.ascent, font.descent,
        font.characters.size());
    for (const auto& [code, index] : font.characters) {
        const BdfGlyph& glyph = font.glyphs[index];
        bdf += fmt::format(
            "STARTCHAR c{0}\nENCODING {0}\nSWIDTH 1000 0\nDWIDTH {1} 0\nBBX {2} {3} {4} {5}\n"
            "BITMAP\n{6}ENDCHAR\n",
            code, glyph.advance, glyph.width, glyph.height, glyph.x, glyph.y, glyph.rows);
        check_rewritten_size(path, bdf.size());
    }
    return bdf + "ENDFONT\n";
}

}  // namespace

std::string rewrite_as_bdf(const std::string& path) {
    const std::string file = read_unzipped(path);
    if (is_psf(file)) {
        return write_bdf(read_psf(file, path), path);
    }
    return is_bdf(file) ? write_bdf(read_loose_bdf(SourceText().next(file), path), path) : "";
}

}  // namespace st7920
