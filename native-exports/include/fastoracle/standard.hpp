// Included first, so that an older standard gets this message before any other.
#if __cplusplus < 201703L && !(defined(_MSVC_LANG) && _MSVC_LANG >= 201703L)
#error "FastOracle's C++ headers need C++17 or later. Compile with -std=c++17 or /std:c++17, or use <fastoracle.h>."
#endif
