# SPDX-License-Identifier: MIT
find_package(GTest REQUIRED)
pkg_check_modules(freetype REQUIRED IMPORTED_TARGET freetype2)

set(ST7920_RESULTS "${PROJECT_BINARY_DIR}/results" CACHE PATH "Where the tests leave JUnit XML")

add_library(noise STATIC ../noise/corrupt.cpp)
target_include_directories(noise PUBLIC ..)
target_link_libraries(noise PUBLIC st7920-model)

# The files of a folder make one GoogleTest program, FOLDER-test, which links the other arguments.
function(st7920_unit_test folder)
    set(name ${folder}-test)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(${name} ${sources})
    # Reading GoogleTest's headers takes longer than compiling any one file.
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
    add_test(NAME ${name}
             COMMAND ${name} --gtest_brief=1 "--gtest_output=xml:${ST7920_RESULTS}/${name}.xml")
    set_tests_properties(${name} PROPERTIES TIMEOUT 900)
endfunction()

st7920_unit_test(core st7920-core noise)
st7920_unit_test(draw st7920-objects PkgConfig::freetype)
st7920_unit_test(lib st7920-objects st7920-c-objects st7920-core st7920-model)
st7920_unit_test(model noise)

target_include_directories(lib-test PRIVATE "${PROJECT_SOURCE_DIR}/lib/src")
# Lets tests/unit/lib/spy.hpp see what the library asks of the system.
target_link_options(lib-test PRIVATE "LINKER:--wrap=crc32_z,--wrap=ioctl,--wrap=renameat")
# These carry every byte of 10,000 recoveries. Optimising the tests would cost more than it saves.
set_source_files_properties(core/wire.cpp core/search.cpp PROPERTIES COMPILE_OPTIONS -O2)
