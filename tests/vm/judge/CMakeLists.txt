# SPDX-License-Identifier: MIT
# A project of its own, so that the test machine needs none of the tool's libraries on the host.
cmake_minimum_required(VERSION 3.25)
project(st7920-judge LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-O1 -Wall -Wextra -Werror)

find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
add_subdirectory(../../../userspace/model model)

add_executable(judge commands.cpp main.cpp wired_panel.cpp ../../noise/corrupt.cpp)
target_include_directories(judge PRIVATE .. ../..)
target_link_libraries(judge PRIVATE st7920-model fmt::fmt)
