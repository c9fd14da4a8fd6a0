# SPDX-License-Identifier: MIT
# A project of its own, which uses the installed library.
cmake_minimum_required(VERSION 3.16)
project(hello CXX)

find_package(st7920 1.0 REQUIRED)

add_executable(hello hello.cpp)
target_link_libraries(hello PRIVATE st7920::st7920)
