# Builds a main.cpp as docs/robots.md says to.
cmake_minimum_required(VERSION 3.16)
project(program CXX)
add_executable(program main.cpp)
find_package(FastOracle REQUIRED COMPONENTS OMPL)
target_link_libraries(program PRIVATE FastOracle::OMPL)
