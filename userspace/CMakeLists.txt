# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.25)

get_filename_component(ST7920_ROOT "${CMAKE_CURRENT_SOURCE_DIR}/.." ABSOLUTE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${ST7920_ROOT}/VERSION")
file(STRINGS "${ST7920_ROOT}/VERSION" version LIMIT_COUNT 1)
project(st7920 VERSION "${version}" LANGUAGES C CXX
        DESCRIPTION "Text and pictures on ST7920 LCD panels")

option(ST7920_TESTS "Build the unit tests" OFF)
option(ST7920_SAVE_MEMORY "Build more slowly, within 300 MiB" ON)
option(ST7920_WERROR "Treat compiler warnings as errors" OFF)
option(ST7920_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(ST7920_FUZZ "Build the libFuzzer targets and nothing else (needs clang)" OFF)

include(GNUInstallDirs)

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The core and the model end up inside the shared library, which exports only ST7920_API.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# For 32-bit systems. No public header may use a type that this widens, such as off_t.
add_compile_definitions(_FILE_OFFSET_BITS=64)

# On 32-bit ARM, -Wpsabi notes each function that GCC 6 would have called differently.
add_compile_options(-Wall -Wextra -Wno-psabi)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    # It suspects every function that takes a temporary and returns a reference to anything.
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-dangling-reference>)
endif()
# A Pi with 512 MB leaves a compiler 300 MiB. So a unity build joins only a few files, and GCC
# collects its garbage early. "make bench-build" measures the result. Files that are joined hide
# each other's missing headers, so the test machine's build joins the same ones as a user's.
if(ST7920_TESTS)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 20)
else()
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 6)
    if(ST7920_SAVE_MEMORY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
        add_compile_options(--param=ggc-min-expand=10 --param=ggc-min-heapsize=131072)
    endif()
endif()
# Every library that is loaded adds to the start-up time of each command.
add_link_options(-Wl,--as-needed)
if(ST7920_WERROR)
    add_compile_options(-Werror)
endif()
if(ST7920_SANITIZE OR ST7920_FUZZ)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()
if(ST7920_SANITIZE)
    # UBSan's messages make tens of megabytes of data, which each run of the tool would relocate and
    # search for leaks. Without them, a finding is an illegal instruction at its place.
    add_compile_options(-fsanitize-undefined-trap-on-error)
endif()
if(ST7920_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link -O1 -gline-tables-only)
endif()

find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)

# The kernel module's planner, geometry and framing, compiled unchanged.
file(GLOB core_sources CONFIGURE_DEPENDS "${ST7920_ROOT}/drivers/st7920/core/*.c")
add_library(st7920-core STATIC ${core_sources})
set_target_properties(st7920-core PROPERTIES UNITY_BUILD OFF)
target_include_directories(st7920-core PUBLIC "${ST7920_ROOT}/drivers/st7920")

add_subdirectory(model)
if(ST7920_SANITIZE)
    # The tests spend most of their time in these two.
    target_compile_options(st7920-core PRIVATE -O1)
    target_compile_options(st7920-model PRIVATE -O1)
endif()
if(ST7920_FUZZ)
    add_subdirectory("${ST7920_ROOT}/tests/fuzz" fuzz)
    return()
endif()
add_subdirectory(lib)
add_subdirectory(ctl)
add_subdirectory(panel)
add_subdirectory(python)
if(ST7920_TESTS)
    enable_testing()
    add_subdirectory("${ST7920_ROOT}/tests/unit" unit)
endif()
