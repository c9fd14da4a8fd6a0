// SPDX-License-Identifier: MIT
// Any source is either refused, or gives dots that read back the same when written as an XBM.
#include <fmt/core.h>

#include <cstdlib>

#include "draw/picture/codecs/decoders.hpp"

namespace {

using namespace st7920;

std::string as_xbm(const Bitmap& dots) {
    std::string source = fmt::format("#define a_width {}\n#define a_height {}\nchar a_bits[] = {{",
                                     dots.width(), dots.height());
    for (int y = 0; y < dots.height(); ++y) {
        for (int x = 0; x < dots.width(); x += 8) {
            source += "0b";
            for (int bit = 7; bit >= 0; --bit) {
                source += dots.get(x + bit, y) ? '1' : '0';
            }
            source += ',';
        }
    }
    return source + "};";
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    for (const Destination& destination :
         {Destination{{16, 16}},
          Destination{.array = {.size = Size{9, 3}, .order = BitOrder::vertical}}}) {
        Bitmap dots;
        try {
            dots = decode_c_array({reinterpret_cast<const char*>(data), size}, "it", destination)
                       .frames.back()
                       .patch.dots;
        } catch (const Error&) {
            continue;
        }
        if (decode_c_array(as_xbm(dots), "it", {}).frames.front().patch.dots != dots) {
            std::abort();
        }
    }
    return 0;
}
