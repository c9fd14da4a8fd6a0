# SPDX-License-Identifier: MIT
# Compiled once, for the shared library and for the tool, which needs no library path that way.
add_library(st7920-objects OBJECT
    src/bitmap.cpp
    src/error.cpp
)
target_include_directories(st7920-objects PUBLIC include PRIVATE src)
target_link_libraries(st7920-objects PRIVATE st7920-core fmt::fmt)
include(draw.cmake OPTIONAL)
