# SPDX-License-Identifier: MIT
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(st7920-ctl-objects OBJECT ${sources})
if(NOT ST7920_TESTS)
    # So that the compiler stays within 300 MiB
    set_target_properties(st7920-ctl-objects PROPERTIES UNITY_BUILD_BATCH_SIZE 4)
endif()
# Optimising nlohmann/json would take most of the build's time, and save microseconds.
set_source_files_properties(commands/status_json.cpp PROPERTIES
                            SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-O0;-U_FORTIFY_SOURCE")
target_compile_definitions(st7920-ctl-objects PRIVATE ST7920_VERSION="${PROJECT_VERSION}")
target_include_directories(st7920-ctl-objects PRIVATE . ../common ../lib/include)
target_link_libraries(st7920-ctl-objects PRIVATE fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)

add_executable(st7920-ctl)
target_link_libraries(st7920-ctl PRIVATE st7920-ctl-objects st7920-objects)
set_target_properties(st7920-ctl PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

if(ST7920_TESTS)
    # That this links shows that the shared library exports all that the tool uses.
    add_executable(st7920-ctl-shared)
    target_link_libraries(st7920-ctl-shared PRIVATE st7920-ctl-objects st7920)
endif()

install(TARGETS st7920-ctl COMPONENT tool)

# The tool prints its own manual page and completion, so a cross build needs an emulator for them.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    add_custom_command(OUTPUT st7920-ctl.1 st7920-ctl.bash DEPENDS st7920-ctl
                       COMMAND st7920-ctl generate man > st7920-ctl.1
                       COMMAND st7920-ctl generate bash-completion > st7920-ctl.bash)
    add_custom_target(tool-manual ALL DEPENDS st7920-ctl.1 st7920-ctl.bash)
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/st7920-ctl.1"
            DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" COMPONENT tool)
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/st7920-ctl.bash" RENAME st7920-ctl
            DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" COMPONENT tool)
endif()
