// FastOracle for C++17: owns the handles, takes lambdas, and throws on errors. fastoracle.h documents each call.
// SPDX-License-Identifier: MIT
#ifndef FASTORACLE_HPP
#define FASTORACLE_HPP

#include "fastoracle/oracle.hpp"
#include "fastoracle/searcher.hpp"

#endif
