// SPDX-License-Identifier: MIT
#include "screen/fonts.hpp"

#include <algorithm>

#include <st7920/encoding.hpp>
#include <st7920/error.hpp>

namespace st7920::panel {
namespace {

bool has_all_of(const Font* font, std::u32string_view text) {
    return font != nullptr &&
           std::ranges::all_of(text, [font](char32_t each) { return font->has(each); });
}

std::u32string characters_of(const std::string& text) {
    return normalize_text(decode_text(text, "UTF-8"));
}

}  // namespace

Fonts::Fonts(Size view) : small_(open(view.height > 32 ? "6x12" : "6x9", 0)) {}

const Font* Fonts::open(const std::string& name, int size) {
    const auto [entry, is_new] = opened_.try_emplace({name, size});
    std::optional<Font>& font = entry->second;
    if (is_new && name.empty()) {
        font = Font::unifont(size);
    } else if (is_new) {
        try {
            font = Font::named(name, size);
        } catch (const Error&) {
            // Unifont will serve.
        }
    }
    return font ? &*font : nullptr;
}

const Font& Fonts::plain(const std::string& text) {
    const bool is_ascii = std::ranges::none_of(text, [](char byte) { return (byte & 0x80) != 0; });
    return has_all_of(small_, is_ascii ? U"" : characters_of(text)) ? *small_ : *open("", 16);
}

Fonts::Large Fonts::large(const std::string& text, Size room) {
    // A line has much room to spare, so only the dots have to fit. A digit keeps dashes in place.
    const std::u32string characters = U'0' + characters_of(text);
    const Font& least = plain(text);
    Large scrolling = {&least, (room.height - least.height()) / 2};
    for (const auto& [name, size] : {std::pair("10x20", 40), {"", 32}, {"10x20", 20}, {"", 16}}) {
        const Font* font = open(name, size);
        if (font == nullptr || (*name != '\0' && !has_all_of(font, characters))) {
            continue;
        }
        Bitmap stack(2 * size, size);
        std::ranges::for_each(characters, [&](char32_t each) { font->draw(stack, 0, 0, each); });
        const Rect ink = stack.inked_area();
        const int digit_top = font->render(U'0').inked_area().y;
        const int spare = room.height - ink.height;
        if (spare < 2) {
            continue;
        }
        const int centred = (room.height - digit_top - font->ascent()) / 2;
        const Large choice = {font, std::clamp(centred, 1 - ink.y, spare - 1 - ink.y)};
        if (font->width(text) <= room.width) {
            return choice;
        }
        scrolling = size == 16 ? choice : scrolling;
    }
    return least.width(text) <= room.width ? Large{&least, (room.height - least.height()) / 2}
                                           : scrolling;
}

}  // namespace st7920::panel
