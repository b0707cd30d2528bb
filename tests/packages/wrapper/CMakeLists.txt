# Builds a main.cpp as docs/cpp.md says to.
cmake_minimum_required(VERSION 3.16)
project(program CXX)
add_executable(program main.cpp)
find_package(FastOracle REQUIRED)
target_compile_features(program PRIVATE cxx_std_17)
target_link_libraries(program PRIVATE FastOracle::FastOracle)
