# SPDX-License-Identifier: MIT
find_package(GTest REQUIRED)

set(ST7920_RESULTS "${PROJECT_BINARY_DIR}/results" CACHE PATH "Where the tests leave JUnit XML")

# st7920_unit_test(NAME SOURCES file... LIBRARIES target...): a GoogleTest program that CTest runs.
function(st7920_unit_test name)
    cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
    add_executable(${name} ${test_SOURCES})
    # Reading GoogleTest's headers takes longer than compiling any one file.
    set_target_properties(${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(${name} PRIVATE ${test_LIBRARIES} GTest::gmock GTest::gtest_main)
    add_test(NAME ${name}
             COMMAND ${name} --gtest_brief=1
                     "--gtest_output=xml:${ST7920_RESULTS}/${name}.xml")
endfunction()

add_subdirectory(core)
add_subdirectory(draw)
add_subdirectory(lib)
add_subdirectory(model)
