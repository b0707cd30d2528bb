# Installs a program that prints its vector width, with the library, as docs/platforms.md says to.
cmake_minimum_required(VERSION 3.19)
project(width C)
find_package(FastOracle ${WANTED} REQUIRED)
add_executable(width ../width.c)
target_link_libraries(width PRIVATE FastOracle::FastOracle)
set_target_properties(width PROPERTIES INSTALL_RPATH "$ORIGIN")
install(TARGETS width DESTINATION .)
install(FILES ${FastOracle_RUNTIME_FILES} DESTINATION .)
