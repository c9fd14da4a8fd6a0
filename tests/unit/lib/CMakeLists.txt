# SPDX-License-Identifier: MIT
st7920_unit_test(lib-test
    SOURCES bitmap_test.cpp capture_test.cpp display_test.cpp spec_test.cpp state_file_test.cpp
            state_test.cpp wired_test.cpp
    LIBRARIES st7920-objects st7920-core st7920-model)
target_include_directories(lib-test PRIVATE "${PROJECT_SOURCE_DIR}/lib/src")
