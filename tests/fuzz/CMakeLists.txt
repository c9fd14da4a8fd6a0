# SPDX-License-Identifier: MIT
# Each NAME.cpp is a libFuzzer target, fuzz-NAME, that starts from seeds/NAME.
pkg_check_modules(parser_libraries REQUIRED IMPORTED_TARGET libutf8proc zlib)

# Only the parsers, since instrumenting the whole library would take longer than the fuzzing.
set(library "${PROJECT_SOURCE_DIR}/lib")
set(parser_sources
    backend/description.cpp backend/panel_state.cpp backend/spec.cpp base/bitmap.cpp base/error.cpp
    base/input.cpp base/memory.cpp base/panel.cpp base/encoding.cpp
    draw/picture/codecs/array_reader.cpp draw/picture/codecs/c_array.cpp
    draw/picture/codecs/c_source.cpp draw/picture/codecs/likeliest.cpp draw/picture/picture.cpp
    draw/text/glyph_art.cpp inspect/capture/capture.cpp
    inspect/capture/hex_export.cpp inspect/capture/table_export.cpp inspect/capture/undecoded.cpp)
list(TRANSFORM parser_sources PREPEND ${library}/src/)
add_library(parsers STATIC ${parser_sources})
set_target_properties(parsers PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(parsers PUBLIC ${library}/include ${library}/src
                           PRIVATE ${library}/../common)
target_link_libraries(parsers PUBLIC st7920-core st7920-model fmt::fmt PkgConfig::parser_libraries)

file(GLOB targets CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS targets)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(fuzz-${name} "${source}")
    target_link_libraries(fuzz-${name} PRIVATE parsers -fsanitize=fuzzer)
endforeach()
