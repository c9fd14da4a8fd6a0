// SPDX-License-Identifier: MIT
// BMP and ICO. gdk-pixbuf decodes their pixels, once they are in the forms that it gets right.
#include <algorithm>
#include <string>
#include <tuple>

#include "base/bytes.hpp"
#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

void put_little_endian(std::string& bytes, std::size_t at, std::uint32_t value) {
    for (std::size_t index = 0; index < 4; ++index) {
        bytes.at(at + index) = static_cast<char>(value >> 8 * index);
    }
}

}  // namespace

// A file in full colour may still have a palette, or a gap, which gdk-pixbuf takes for pixels.
ColourPicture decode_bmp(std::string file) {
    constexpr std::size_t info_start = 14;
    constexpr std::uint32_t bit_fields = 3;
    const std::uint32_t pixels = little_endian(file, 10, 4);
    const std::uint64_t info_size = little_endian(file, info_start, 4);
    const bool masks_follow = info_size == 40 && little_endian(file, 30, 4) == bit_fields;
    const std::uint64_t end = info_start + info_size + (masks_follow ? 12 : 0);
    if (info_size >= 40 && little_endian(file, 28, 2) > 8 && end < pixels && pixels < file.size()) {
        file.erase(end, pixels - end);
        put_little_endian(file, 10, end);
        put_little_endian(file, 46, 0);
    }
    return decode_with_pixbuf(file, "bmp");
}

// An icon comes in several sizes, and gdk-pixbuf refuses those that are PNG files.
ColourPicture decode_ico(std::string_view file, const Destination& destination) {
    constexpr std::size_t header_size = 6;
    constexpr std::size_t entry_size = 16;
    const std::size_t count = little_endian(file, 4, 2);
    if (file.size() < header_size + count * entry_size) {
        throw DecodeError("the list of sizes is missing");
    }
    // The smallest that need not be enlarged, or else the largest; and then the most colours.
    const int enough = destination.scaling == Scaling::none
                           ? 256
                           : std::min(destination.size.width, destination.size.height);
    const auto merit = [enough](std::string_view entry) {
        const int height = static_cast<std::uint8_t>(entry[1] - 1) + 1;
        return std::tuple(height >= enough, height >= enough ? -height : height,
                          little_endian(entry, 6, 2));
    };
    std::string_view best = file.substr(header_size, entry_size);
    for (std::size_t index = 1; index < count; ++index) {
        const std::string_view entry = file.substr(header_size + index * entry_size, entry_size);
        best = merit(entry) > merit(best) ? entry : best;
    }
    const std::size_t start = little_endian(best, 12, 4);
    const std::size_t size = little_endian(best, 8, 4);
    if (size == 0 || start > file.size() || size > file.size() - start) {
        throw DecodeError("the icon is missing");
    }
    const std::string_view icon = file.substr(start, size);
    if (icon.starts_with("\x89PNG")) {
        return decode_png(open_bytes(icon).get());
    }
    // Its height counts a mask as well.
    Picture::check_size(little_endian(icon, 4, 4), little_endian(icon, 8, 4) / 2);
    std::string alone = std::string("\0\0\1\0\1\0", header_size).append(best).append(icon);
    put_little_endian(alone, header_size + 12, header_size + entry_size);
    return decode_with_pixbuf(alone, "ico");
}

}  // namespace st7920
