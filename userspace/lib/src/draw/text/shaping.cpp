// SPDX-License-Identifier: MIT
#include "draw/text/shaping.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include <fribidi.h>

namespace st7920 {
namespace {

struct ScriptBlock {
    char32_t first;
    char32_t last;
    const char* name;
};

// Their letters join, stack or change places by rules that are in a font's own tables.
constexpr auto unshaped_scripts = std::to_array<ScriptBlock>({
    {0x0700, 0x074F, "Syriac"},    {0x07C0, 0x07FF, "N'Ko"},      {0x0900, 0x097F, "Devanagari"},
    {0x0980, 0x09FF, "Bengali"},   {0x0A00, 0x0A7F, "Gurmukhi"},  {0x0A80, 0x0AFF, "Gujarati"},
    {0x0B00, 0x0B7F, "Odia"},      {0x0B80, 0x0BFF, "Tamil"},     {0x0C00, 0x0C7F, "Telugu"},
    {0x0C80, 0x0CFF, "Kannada"},   {0x0D00, 0x0D7F, "Malayalam"}, {0x0D80, 0x0DFF, "Sinhala"},
    {0x0F00, 0x0FFF, "Tibetan"},   {0x1000, 0x109F, "Burmese"},   {0x1780, 0x17FF, "Khmer"},
    {0x1800, 0x18AF, "Mongolian"}, {0x1A20, 0x1AAF, "Tai Tham"},  {0x1B00, 0x1B7F, "Balinese"},
    {0xA980, 0xA9DF, "Javanese"},  {0x1E900, 0x1E95F, "Adlam"},
});

/// FriBidi takes time that grows with the square of a paragraph's brackets and runs.
constexpr std::size_t max_paragraph = 4096;

bool may_run_leftwards(char32_t character) {
    const FriBidiCharType type = fribidi_get_bidi_type(character);
    return FRIBIDI_IS_RTL(type) || FRIBIDI_IS_ARABIC(type);
}

}  // namespace

ShapedText::ShapedText(std::u32string_view text) : characters_(normalize_keeping_marks(text)) {
    if (std::ranges::none_of(characters_, may_run_leftwards)) {
        std::erase_if(characters_, is_invisible);
        return;
    }
    const std::u32string whole = std::exchange(characters_, {});
    for (std::u32string_view rest = whole; !rest.empty();) {
        const std::size_t end = std::min({rest.find(U'\n'), rest.size() - 1, max_paragraph}) + 1;
        add_paragraph(rest.substr(0, end));
        rest.remove_prefix(end);
    }
}

void ShapedText::add_paragraph(std::u32string_view paragraph) {
    const auto length = static_cast<FriBidiStrIndex>(paragraph.size());
    std::vector<FriBidiChar> codes(paragraph.begin(), paragraph.end());
    std::vector<FriBidiCharType> types(length);
    std::vector<FriBidiBracketType> brackets(length);
    std::vector<FriBidiLevel> levels(length);
    std::vector<FriBidiArabicProp> joins(length);
    FriBidiParType direction = FRIBIDI_PAR_ON;
    fribidi_get_bidi_types(codes.data(), length, types.data());
    fribidi_get_bracket_types(codes.data(), length, types.data(), brackets.data());
    if (fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), length, &direction,
                                            levels.data()) == 0) {
        throw std::bad_alloc();
    }
    fribidi_get_joining_types(codes.data(), length, joins.data());
    fribidi_join_arabic(types.data(), length, levels.data(), joins.data());
    fribidi_shape(FRIBIDI_FLAG_SHAPE_MIRRORING | FRIBIDI_FLAGS_ARABIC, levels.data(), length,
                  joins.data(), codes.data());

    starts_at_right_ = characters_.empty() ? FRIBIDI_IS_RTL(direction) : starts_at_right_;
    for (FriBidiStrIndex at = 0; at < length; ++at) {
        // That includes the place of a letter that went into a ligature.
        if (!is_invisible(codes[at])) {
            characters_ += static_cast<char32_t>(codes[at]);
            levels_.push_back(levels[at]);
        }
    }
}

std::vector<Grapheme> ShapedText::reordered(std::u32string_view line) const {
    if (levels_.empty()) {
        return {};
    }
    const auto level = [this](Grapheme grapheme) {
        return levels_[grapheme.data() - characters_.data()];
    };
    std::vector<Grapheme> graphemes;
    int deepest = 0;
    for (line = line.substr(0, line.find_last_not_of(U" \t") + 1); !line.empty();
         line.remove_prefix(graphemes.back().size())) {
        deepest = std::max<int>(deepest, level(graphemes.emplace_back(first_grapheme(line))));
    }
    if (deepest == 0) {
        return {};
    }
    // Unicode's rule L2, on whole graphemes so that the marks stay after their letters.
    for (; deepest > 0; --deepest) {
        const auto is_inside = [&](Grapheme grapheme) { return level(grapheme) >= deepest; };
        for (auto end = graphemes.begin(); end != graphemes.end();) {
            const auto begin = std::find_if(end, graphemes.end(), is_inside);
            end = std::find_if_not(begin, graphemes.end(), is_inside);
            std::reverse(begin, end);
        }
    }
    return graphemes;
}

const char* find_unshaped_script(std::u32string_view text) {
    for (const char32_t character : text) {
        for (const ScriptBlock& block : unshaped_scripts) {
            if (character < block.first) {
                break;
            }
            if (character <= block.last) {
                return block.name;
            }
        }
    }
    return nullptr;
}

}  // namespace st7920
