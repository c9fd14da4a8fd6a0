# SPDX-License-Identifier: MIT
# The text and picture half of the library.
set(ST7920_UNIFONT_DIR "/usr/share/fonts/opentype/unifont"
    CACHE PATH "Where unifont.otf and unifont_upper.otf are at run time")

pkg_check_modules(draw_libraries REQUIRED IMPORTED_TARGET
                  freetype2 libutf8proc libpng libjpeg libgif libexif)
# Not every Netpbm comes with a pkg-config file.
find_library(NETPBM_LIBRARY netpbm REQUIRED)

target_sources(st7920-objects PRIVATE
    src/image/dither.cpp
    src/image/exif.cpp
    src/image/gif.cpp
    src/image/image.cpp
    src/image/jpeg.cpp
    src/image/netpbm.cpp
    src/image/pattern.cpp
    src/image/picture.cpp
    src/image/picture_file.cpp
    src/image/pixbuf.cpp
    src/image/png.cpp
    src/input.cpp
    src/surface.cpp
    src/text/contents.cpp
    src/text/encoding.cpp
    src/text/font.cpp
    src/text/glyph.cpp
    src/text/glyph_art.cpp
    src/text/line_breaker.cpp
    src/text/marquee.cpp
    src/text/unicode.cpp
    src/text/rom.cpp
    src/text/text.cpp
    src/text/text_box.cpp
    src/text/typeface.cpp
)
# Netpbm's headers put names such as `tuple` and `bit` in the global namespace.
set_source_files_properties(src/image/netpbm.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(st7920-objects PRIVATE ST7920_UNIFONT_DIR="${ST7920_UNIFONT_DIR}")
target_link_libraries(st7920-objects PRIVATE
                      PkgConfig::draw_libraries "${NETPBM_LIBRARY}" ${CMAKE_DL_LIBS})
