# SPDX-License-Identifier: MIT
find_package(CLI11 REQUIRED)

add_executable(st7920-ctl
    command.cpp
    help.cpp
    main.cpp
    parser.cpp
)
include(draw.cmake OPTIONAL)
set_target_properties(st7920-ctl PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_libraries(st7920-ctl PRIVATE st7920-objects CLI11::CLI11 fmt::fmt)
