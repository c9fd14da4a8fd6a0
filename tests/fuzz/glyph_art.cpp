// SPDX-License-Identifier: MIT
// Any bytes are either refused, or give a glyph that survives being written out as art again.
#include <cstdint>
#include <cstdlib>

#include <st7920/encoding.hpp>
#include <st7920/error.hpp>
#include <st7920/glyph.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace st7920;
    Bitmap glyph;
    try {
        glyph = glyph_from_art(decode_text({reinterpret_cast<const char*>(data), size}));
    } catch (const Error&) {
        return 0;
    }

    std::u32string art;
    for (int y = 0; y < glyph_size; ++y) {
        for (int x = 0; x < glyph_size; ++x) {
            art += glyph.get(x, y) ? U'#' : U'.';
        }
        art += U'\n';
    }
    if (glyph_from_art(art) != glyph) {
        std::abort();
    }
    return 0;
}
