# SPDX-License-Identifier: MIT
pkg_check_modules(gpiod REQUIRED IMPORTED_TARGET libgpiod>=1.5)
pkg_check_modules(zlib REQUIRED IMPORTED_TARGET zlib)
string(REGEX MATCH "^[0-9]+" gpiod_major "${gpiod_VERSION}")
pkg_check_modules(draw_libraries REQUIRED IMPORTED_TARGET
                  freetype2 fontconfig fribidi libqrencode libutf8proc libpng libjpeg libgif libexif
                  libwebpdemux libwebp)
# Not every Netpbm comes with a pkg-config file.
find_library(NETPBM_LIBRARY netpbm REQUIRED)
find_package(Threads REQUIRED)

set(ST7920_UNIFONT_DIR "/usr/share/fonts/opentype/unifont"
    CACHE PATH "Where unifont.otf and unifont_upper.otf are at run time")
set(ST7920_CELL_FONT "/usr/share/fonts/pc/Px_IBM_EGA8.ttf"
    CACHE FILEPATH "Where the font that looks like the chip's own is at run time")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS
     src/base/*.cpp src/backend/*.cpp src/display/*.cpp src/draw/*.cpp src/inspect/*.cpp)
list(FILTER sources EXCLUDE REGEX "gpio_lines_v[^${gpiod_major}][.]cpp$")
file(GLOB c_sources CONFIGURE_DEPENDS src/c/*.cpp)

# Compiled once, for the shared library and for the tool, which that way runs from anywhere.
add_library(st7920-objects OBJECT ${sources})
target_include_directories(st7920-objects PUBLIC include PRIVATE src ../common)
target_compile_definitions(st7920-objects PRIVATE ST7920_UNIFONT_DIR="${ST7920_UNIFONT_DIR}"
                                                  ST7920_CELL_FONT="${ST7920_CELL_FONT}")
target_link_libraries(st7920-objects PRIVATE
                      st7920-core st7920-model fmt::fmt PkgConfig::gpiod PkgConfig::zlib
                      Threads::Threads PkgConfig::draw_libraries "${NETPBM_LIBRARY}" ${CMAKE_DL_LIBS})

# Netpbm's headers put names such as `tuple` and `bit` in the global namespace.
set_source_files_properties(src/draw/picture/codecs/netpbm.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(st7920-c-objects OBJECT ${c_sources})
target_link_libraries(st7920-c-objects PRIVATE fmt::fmt)
target_compile_definitions(st7920-c-objects PRIVATE ST7920_VERSION="${PROJECT_VERSION}")
target_include_directories(st7920-c-objects PRIVATE include src)
if(ST7920_TESTS)
    # abidiff reads the functions' parameters and the layout of the public types from this.
    target_compile_options(st7920-objects PRIVATE -g)
    target_compile_options(st7920-c-objects PRIVATE -g)
endif()

add_library(st7920 SHARED)
target_link_libraries(st7920 PRIVATE st7920-objects st7920-c-objects)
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
# The ioctl header is a link here.
install(DIRECTORY include/st7920 TYPE INCLUDE COMPONENT development PATTERN st7920.h EXCLUDE)
install(FILES "${ST7920_ROOT}/drivers/st7920/uapi/st7920.h"
        DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/st7920" COMPONENT development)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/st7920.pc"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT development)
install(EXPORT st7920-config NAMESPACE st7920::
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/st7920" COMPONENT development)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/st7920-config-version.cmake"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/st7920" COMPONENT development)
install(DIRECTORY tmpfiles.d DESTINATION lib COMPONENT library)
