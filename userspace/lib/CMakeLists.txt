# SPDX-License-Identifier: MIT
pkg_check_modules(gpiod REQUIRED IMPORTED_TARGET libgpiod>=1.5)
pkg_check_modules(zlib REQUIRED IMPORTED_TARGET zlib)
string(REGEX MATCH "^[0-9]+" gpiod_major "${gpiod_VERSION}")
pkg_check_modules(draw_libraries REQUIRED IMPORTED_TARGET
                  freetype2 libutf8proc libpng libjpeg libgif libexif)
# Not every Netpbm comes with a pkg-config file.
find_library(NETPBM_LIBRARY netpbm REQUIRED)

set(ST7920_UNIFONT_DIR "/usr/share/fonts/opentype/unifont"
    CACHE PATH "Where unifont.otf and unifont_upper.otf are at run time")

set(display_sources
    src/backend/direct.cpp
    src/backend/gpio.cpp
    src/backend/gpio_chip.cpp
    src/backend/kernel.cpp
    src/backend/lines.cpp
    src/backend/lines_v${gpiod_major}.cpp
    src/backend/model_wires.cpp
    src/backend/modelled.cpp
    src/backend/sim.cpp
    src/backend/spec.cpp
    src/backend/spidev.cpp
    src/backend/state.cpp
    src/backend/state_file.cpp
    src/backend/transaction.cpp
    src/backend/wired.cpp
    src/backend/wires.cpp
    src/bitmap.cpp
    src/capture.cpp
    src/description.cpp
    src/display.cpp
    src/display_memory.cpp
    src/display_modes.cpp
    src/error.cpp
    src/panel.cpp
    src/replay.cpp
    src/screenshot.cpp
    src/staging.cpp
)
set(drawing_sources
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
    src/text/rom.cpp
    src/text/text.cpp
    src/text/text_box.cpp
    src/text/typeface.cpp
    src/text/unicode.cpp
)

# Compiled once, for the shared library and for the tool, which that way runs from anywhere.
add_library(st7920-objects OBJECT ${display_sources} ${drawing_sources})
target_include_directories(st7920-objects PUBLIC include PRIVATE src)
target_compile_definitions(st7920-objects PRIVATE ST7920_UNIFONT_DIR="${ST7920_UNIFONT_DIR}")
target_link_libraries(st7920-objects PRIVATE
                      st7920-core st7920-model fmt::fmt PkgConfig::gpiod PkgConfig::zlib
                      PkgConfig::draw_libraries "${NETPBM_LIBRARY}" ${CMAKE_DL_LIBS})

# A unity build makes one unit of each half.
set_target_properties(st7920-objects PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${display_sources} PROPERTIES UNITY_GROUP display)
set_source_files_properties(${drawing_sources} PROPERTIES UNITY_GROUP drawing)
# Netpbm's headers put names such as `tuple` and `bit` in the global namespace.
set_source_files_properties(src/image/netpbm.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(st7920 SHARED)
target_link_libraries(st7920 PRIVATE st7920-objects)
target_compile_features(st7920 PUBLIC cxx_std_20)
target_include_directories(st7920 INTERFACE
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
# Hidden visibility does not reach what the standard library's templates instantiate.
set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
target_link_options(st7920 PRIVATE "LINKER:--version-script=${exports}" "LINKER:--no-undefined")
set_target_properties(st7920 PROPERTIES
    VERSION "${PROJECT_VERSION}" SOVERSION "${PROJECT_VERSION_MAJOR}" LINK_DEPENDS "${exports}")

include(CMakePackageConfigHelpers)
write_basic_package_version_file(st7920-config-version.cmake COMPATIBILITY SameMajorVersion)
# Relative to the file itself, so that an installed tree can be moved.
file(RELATIVE_PATH includedir_from_pc "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(st7920.pc.in st7920.pc @ONLY)

install(TARGETS st7920 EXPORT st7920-config
        LIBRARY COMPONENT library NAMELINK_COMPONENT development)
install(DIRECTORY include/st7920 TYPE INCLUDE COMPONENT development)
install(FILES "${ST7920_ROOT}/drivers/st7920/uapi/st7920.h"
        DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/st7920" COMPONENT development)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/st7920.pc"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT development)
install(EXPORT st7920-config NAMESPACE st7920::
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/st7920" COMPONENT development)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/st7920-config-version.cmake"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/st7920" COMPONENT development)
install(FILES tmpfiles.conf DESTINATION lib/tmpfiles.d RENAME st7920.conf COMPONENT tool)
