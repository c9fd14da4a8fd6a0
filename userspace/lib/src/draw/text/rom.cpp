// SPDX-License-Identifier: MIT
#include "draw/text/rom.hpp"

#include <array>
#include <string_view>

#include "base/core.hpp"
#include "draw/text/unicode.hpp"

namespace st7920 {
namespace {

struct WideRom {
    const char* encoding;
    unsigned first_code;
    unsigned last_code;
};

constexpr WideRom gb_rom{"EUC-CN", 0xA1A0, 0xF7FF};
/// The rarer half of Big5 did not fit in the chip.
constexpr WideRom big5_rom{"BIG5", 0xA140, 0xD75F};

const WideRom& wide_rom(Rom rom) {
    return rom == Rom::gb ? gb_rom : big5_rom;
}

}  // namespace

char32_t rom_character(Rom rom, ChipCode code) {
    if (!code.second) {
        const char32_t picture = st7920_picture_character(code.first);
        const char32_t character = picture != 0 ? picture : code.first;
        return is_control(character) ? replacement_character : character;
    }
    if (code.first == 0) {
        return first_glyph_character + *code.second / 2;
    }
    char32_t character = replacement_character;
    if (rom != Rom::raw) {
        Converter converter(wide_rom(rom).encoding, Converter::code_points);
        const std::array<std::uint8_t, 2> bytes{code.first, *code.second};
        std::string_view source(reinterpret_cast<const char*>(bytes.data()), bytes.size());
        std::span<char> room(reinterpret_cast<char*>(&character), sizeof character);
        if (converter.exists()) {
            converter.convert(source, room);
        }
    }
    return character;
}

std::optional<ChipCode> RomIndex::find(char32_t character) {
    if (character >= U' ' && character <= U'~') {
        return ChipCode{static_cast<std::uint8_t>(character)};
    }
    if (const u8 code = st7920_picture_code(character)) {
        return ChipCode{code};
    }
    // The wide ROMs also have Greek, Cyrillic and the like, but at twice their proper width.
    if (rom_ == Rom::raw || !is_full_width(character)) {
        return std::nullopt;
    }
    return find_wide(character);
}

std::optional<ChipCode> RomIndex::find_wide(char32_t character) {
    const WideRom& rom = wide_rom(rom_);
    if (!converter_) {
        converter_.emplace(Converter::code_points, rom.encoding);
    }
    std::string_view source(reinterpret_cast<const char*>(&character), sizeof character);
    std::array<std::uint8_t, 2> bytes{};
    std::span<char> room(reinterpret_cast<char*>(bytes.data()), bytes.size());
    if (!converter_->exists() || converter_->convert(source, room) != 0) {
        return std::nullopt;
    }
    const unsigned code = (bytes[0] << 8U) | bytes[1];
    if (code < rom.first_code || code > rom.last_code) {
        return std::nullopt;
    }
    return ChipCode{bytes[0], bytes[1]};
}

}  // namespace st7920
