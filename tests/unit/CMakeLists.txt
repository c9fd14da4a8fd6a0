# SPDX-License-Identifier: MIT
find_package(GTest REQUIRED)

# st7920_unit_test(NAME SOURCES file... LIBRARIES target...): a GoogleTest program that CTest runs.
function(st7920_unit_test name)
    cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
    add_executable(${name} ${test_SOURCES})
    target_link_libraries(${name} PRIVATE ${test_LIBRARIES} GTest::gmock GTest::gtest_main)
    add_test(NAME ${name}
             COMMAND ${name} --gtest_brief=1
                     "--gtest_output=xml:${PROJECT_BINARY_DIR}/results/${name}.xml")
endfunction()

foreach(folder core draw lib model)
    if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt")
    add_subdirectory(${folder})
    endif()
endforeach()
