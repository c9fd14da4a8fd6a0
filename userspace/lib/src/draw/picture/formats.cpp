// SPDX-License-Identifier: MIT
#include "draw/picture/formats.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "base/bytes.hpp"
#include "base/decoding.hpp"
#include "draw/picture/codecs/decoders.hpp"
#include "lower_case.hpp"

namespace st7920 {
namespace {

using namespace std::string_view_literals;

/// Text formats may open with a long licence.
constexpr std::size_t text_opening_size = 65536;

struct ForeignFormat {
    std::size_t offset;
    std::string_view magic;
    const char* what;
    const char* cure;
};

constexpr const char* by_heif =
    "run 'heif-convert FILE out.png', from the package libheif-examples";
constexpr const char* by_avif = "run 'avifdec FILE out.png', from the package libavif-bin";
constexpr const char* by_jxl = "run 'djxl FILE out.png', from the package libjxl-tools";
constexpr const char* by_magick =
    "run 'convert FILE -flatten out.png', from the package imagemagick";
constexpr const char* by_ffmpeg = "pipe it through ffmpeg, as the manual's recipes.md shows";
constexpr const char* by_unpacking = "unpack it, and give the picture inside";

// Where two match, the first counts.
constexpr auto foreign_formats = std::to_array<ForeignFormat>({
    {4, "ftypavi", "an AVIF picture", by_avif},
    {4, "ftyphe", "a HEIC picture", by_heif},
    {4, "ftypmif1", "a HEIF picture", by_heif},
    {4, "ftypmsf1", "a HEIF picture", by_heif},
    {4, "ftypcrx", "a camera's raw picture", "export it as JPEG"},
    {4, "ftyp", "an MP4 or QuickTime video", by_ffmpeg},
    {0, "\x1A\x45\xDF\xA3", "a WebM or Matroska video", by_ffmpeg},
    {8, "AVI ", "an AVI video", by_ffmpeg},
    {0, "\xFF\x0A", "a JPEG XL picture", by_jxl},
    {4, "JXL \r\n", "a JPEG XL picture", by_jxl},
    {4, "jP  \r\n", "a JPEG 2000 picture", by_magick},
    {0, "\xFF\x4F\xFF\x51", "a JPEG 2000 picture", by_magick},
    {0, "%PDF-", "a PDF document",
     "run 'pdftoppm -png -singlefile FILE out', from the package poppler-utils"},
    {0, "%!PS", "PostScript",
     "run 'gs -dEPSCrop -sDEVICE=pnggray -o out.png FILE', from the package ghostscript"},
    {0, "8BPS", "a Photoshop picture", by_magick},
    {0, "gimp xcf", "a GIMP picture", by_magick},
    {0, "/* XPM */", "an XPM picture", by_magick},
    {0, "\x0A\x05\x01", "a PCX picture", by_magick},
    {0, "\0\0\2\0\0\0\0\0"sv, "a TGA picture", by_magick},
    {0, "\0\0\x0A\0\0\0\0\0"sv, "a TGA picture", by_magick},
    {0, "\0\0\3\0\0\0\0\0"sv, "a TGA picture", by_magick},
    {0, "\0\1\1\0\0"sv, "a TGA picture", by_magick},
    {0, "\x01\xDA", "an SGI picture", by_magick},
    {0, "DDS ", "a DDS texture", by_magick},
    {0, "\x76\x2F\x31\x01", "an OpenEXR picture",
     "run 'ffmpeg -i FILE out.png', from the package ffmpeg"},
    {0, "qoif", "a QOI picture", "run 'ffmpeg -i FILE out.png', from the package ffmpeg"},
    {0, "icns", "a Mac icon", "run 'icns2png -x FILE', from the package icnsutils"},
    {0, "\x1F\x8B", "compressed with gzip", "run 'zcat < FILE | st7920-ctl image -'"},
    {0, "PK\3\4", "a zip archive or an office document", by_unpacking},
    {0, "version https://git-lfs", "only Git LFS's pointer to a picture", "run 'git lfs pull'"},
});

constexpr ForeignFormat web_page = {0, "", "a web page", "download the picture on it instead"};

std::string text_opening(Input& input) {
    std::string text = SourceText().next(input.peek(text_opening_size));
    return text.erase(0, text.find_first_not_of(" \t\r\n"));
}

const ForeignFormat* find_foreign(Input& input) {
    const std::string_view start = input.peek(32);
    const auto* const found = std::ranges::find_if(
        foreign_formats, [&](const auto& each) { return has_at(start, each.offset, each.magic); });
    if (found != foreign_formats.end()) {
        return found;
    }
    const std::string text = lower_case(text_opening(input));
    return text.starts_with('<') && text.find("<html") < text.find("<svg") ? &web_page : nullptr;
}

std::optional<FileFormat> sniff_binary(Input& input) {
    const std::string_view start = input.peek(4);
    if (start == "\x89PNG") {
        return is_animated_png(input) ? FileFormat::animated_png : FileFormat::png;
    }
    if (start.starts_with("\xFF\xD8\xFF")) {
        return FileFormat::jpeg;
    }
    if (start == "GIF8") {
        return FileFormat::gif;
    }
    if (start.starts_with("BM")) {
        return FileFormat::bmp;
    }
    if (start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv) {
        return FileFormat::tiff;
    }
    if (start.size() >= 2 && start[0] == 'P' && start[1] >= '1' && start[1] <= '7') {
        return start[1] <= '3' ? FileFormat::plain_netpbm : FileFormat::raw_netpbm;
    }
    if (start == "\0\0\1\0"sv || start == "\0\0\2\0"sv) {
        // An icon or a cursor. An MP4 and a TGA may start so too.
        const std::uint32_t sizes = little_endian(input.peek(6), 4, 2);
        return sizes > 0 && sizes < 256 ? std::optional(FileFormat::ico) : std::nullopt;
    }
    return has_at(input.peek(12), 8, "WEBP") ? std::optional(FileFormat::webp) : std::nullopt;
}

}  // namespace

std::optional<FileFormat> sniff_format(Input& input) {
    if (const auto format = sniff_binary(input)) {
        return format;
    }
    if (find_foreign(input) != nullptr) {
        return FileFormat::foreign;
    }
    const std::string text = text_opening(input);
    if (text.starts_with('<') && (contains(text, "<svg") || contains(text, ":svg"))) {
        return FileFormat::svg;
    }
    const bool is_text =
        std::ranges::none_of(text, [](char byte) { return byte > 0 && byte < '\b'; });
    const bool has_array =
        text.find('{', text.find('=', text.find(']'))) != text.npos ||
        (std::ranges::count(text, ',') > 2 && (contains(text, "0x") || contains(text, "] {")));
    if (is_text && (has_array || text.find("width", text.find("#define")) != text.npos)) {
        return FileFormat::c_array;
    }
    return std::nullopt;
}

void refuse_format(Input& input) {
    if (const ForeignFormat* format = find_foreign(input)) {
        throw_error(fmt::format("{} is {}", input.name(), format->what), format->cure);
    }
    throw_error(
        fmt::format("{} is {}", input.name(), input.peek(1).empty() ? "empty" : "not a picture"),
        "give a PNG, JPEG, GIF, WebP, SVG, BMP, TIFF, ICO or Netpbm file, or a C array");
}

}  // namespace st7920
