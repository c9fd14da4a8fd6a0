# SPDX-License-Identifier: MIT
# The chip model. It shares no code with the driver.
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(MODEL_FREETYPE REQUIRED IMPORTED_TARGET GLOBAL freetype2)

file(GLOB model_sources CONFIGURE_DEPENDS *.cpp)
add_library(st7920-model STATIC ${model_sources})
# One translation unit lets the compiler inline the path from a pin to RAM. The model is
# optimised in debug builds too, because tests send it tens of millions of bytes.
set_target_properties(st7920-model PROPERTIES
  POSITION_INDEPENDENT_CODE ON UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(st7920-model PRIVATE -O2)
target_compile_features(st7920-model PUBLIC cxx_std_20)
target_include_directories(st7920-model PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(st7920-model PUBLIC fmt::fmt PRIVATE PkgConfig::MODEL_FREETYPE)
