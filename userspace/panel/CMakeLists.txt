# SPDX-License-Identifier: MIT
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(inih REQUIRED IMPORTED_TARGET inih)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS built-in.conf)
file(READ built-in.conf built_in_conf)
file(CONFIGURE OUTPUT built_in_conf.hpp @ONLY
     CONTENT "#pragma once\ninline constexpr const char* built_in_conf = R\"conf(@built_in_conf@)conf\";\n")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(st7920-panel-objects OBJECT ${sources})
if(NOT ST7920_TESTS)
    # So that the compiler stays within 300 MiB. The time goes into the library.
    set_target_properties(st7920-panel-objects PROPERTIES UNITY_BUILD_BATCH_SIZE 3)
    target_compile_options(st7920-panel-objects PRIVATE -Os)
endif()
# Optimising nlohmann/json would take more memory than the build may.
set_source_files_properties(values/json.cpp PROPERTIES
                            SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-O0;-U_FORTIFY_SOURCE")
target_compile_definitions(st7920-panel-objects PRIVATE ST7920_VERSION="${PROJECT_VERSION}")
target_include_directories(st7920-panel-objects PRIVATE . ../common ../lib/include "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(st7920-panel-objects PRIVATE
                      fmt::fmt nlohmann_json::nlohmann_json PkgConfig::inih Threads::Threads)

add_executable(st7920-panel)
target_link_libraries(st7920-panel PRIVATE st7920-panel-objects st7920-objects)
set_target_properties(st7920-panel PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

if(ST7920_TESTS)
    # That this links shows that it keeps to the public interface.
    add_executable(st7920-panel-shared)
    target_link_libraries(st7920-panel-shared PRIVATE st7920-panel-objects st7920)
endif()

install(TARGETS st7920-panel COMPONENT tool)
install(FILES built-in.conf RENAME panel.conf DESTINATION "${CMAKE_INSTALL_DOCDIR}/examples"
        COMPONENT tool)
install(FILES st7920-panel.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" COMPONENT tool)
