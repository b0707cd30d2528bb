// FastOracle for C++17: owns the handles, takes lambdas, and throws on errors, or returns them where exceptions are
// switched off. fastoracle.h documents each call.
// SPDX-License-Identifier: MIT
#ifndef FASTORACLE_HPP
#define FASTORACLE_HPP

#include "fastoracle/standard.hpp"

// <windows.h> makes macros of these two, which would break the standard headers that are included here.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include "fastoracle/oracle.hpp"
#include "fastoracle/searcher.hpp"
#include "fastoracle/verdicts.hpp"

#pragma pop_macro("max")
#pragma pop_macro("min")

#endif
